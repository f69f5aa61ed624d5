#include "threads/shared_kernels.h"

static ptrdiff_t count_slabs(ptrdiff_t depth)
{
    ptrdiff_t slabs = 1;
    while (slabs < MAX_SLABS && depth >= 2 * slabs * SLAB_MIN_ROWS)
        slabs *= 2;
    return slabs;
}

product_room slicot_lsq_lay_out_room(resources *with, arena *memory, ptrdiff_t width,
                                     ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = round_up(width, LINE);
    const ptrdiff_t pack_words = smaller(round_up(rows, LINE) * stride, PACK_WORDS);
    const ptrdiff_t slabs = count_slabs(rows);
    product_room room = {.kernels = with->kernels, .helpers = with->helpers};
    if (pack_words > PACK_MIN_WORDS)
        room.pack = (pack_buffer){arena_vector(memory, pack_words), pack_words};
    if (slabs > 1 && cols <= smaller(rows / 2, SLAB_MAX_COLS))
        room.partial_sums =
            arena_vector(memory, slabs * (stride + LINE) * round_up(larger(cols, width), LINE));
    return room;
}

static ptrdiff_t depth_of(const product *p)
{
    return p->transpose_a ? p->a.rows : p->a.cols;
}

typedef struct {
    const kernel_table *kernels;
    const product *whole;
    double *partial_sums;
    ptrdiff_t slabs;
} product_job;

static matrix partial_sum(const product_job *job, ptrdiff_t slab)
{
    const matrix c = job->whole->c;
    const ptrdiff_t stride = round_up(c.rows, LINE);
    return (matrix){job->partial_sums + slab * stride * c.cols, c.rows, c.cols, stride};
}

static ptrdiff_t slab_start(const product_job *job, ptrdiff_t slab)
{
    const ptrdiff_t depth = depth_of(job->whole);
    return slab == job->slabs ? depth : round_up(depth / job->slabs * slab, LINE);
}

static void multiply_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    for (ptrdiff_t slab = first; slab < end; slab++) {
        const ptrdiff_t start = slab_start(job, slab);
        const ptrdiff_t depth = slab_start(job, slab + 1) - start;
        product p = *job->whole;
        p.c = partial_sum(job, slab);
        p.mode = PRODUCT_ASSIGN;
        p.a = p.transpose_a ? block(p.a, start, 0, depth, p.a.cols)
                            : block(p.a, 0, start, p.a.rows, depth);
        p.b = block(p.b, start, 0, depth, p.b.cols);
        p.pack = pack;
        job->kernels->multiply(&p);
    }
}

static void add_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const product_job *const job = argument;
    const matrix c = job->whole->c;
    for (ptrdiff_t slab = 0; slab < job->slabs; slab++) {
        const bool assigns = slab == 0 && job->whole->mode == PRODUCT_ASSIGN;
        for (ptrdiff_t j = first; j < end; j++) {
            double *const sum = entry(c, 0, j);
            const double *const part = entry(partial_sum(job, slab), 0, j);
            for (ptrdiff_t i = 0; i < c.rows; i++)
                sum[i] = assigns ? part[i] : sum[i] + part[i];
        }
    }
}

static void multiply_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    product p = *job->whole;
    p.c = block(p.c, 0, first, p.c.rows, end - first);
    if (p.b_columns != NULL)
        p.b_columns += first;
    else
        p.b = p.transpose_b ? block(p.b, first, 0, p.c.cols, p.b.cols)
                            : block(p.b, 0, first, p.b.rows, p.c.cols);
    p.pack = pack;
    job->kernels->multiply(&p);
}

static void multiply_rows(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    product p = *job->whole;
    p.c = block(p.c, first, 0, end - first, p.c.cols);
    p.a = block(p.a, first, 0, p.c.rows, p.a.cols);
    p.pack = pack;
    job->kernels->multiply(&p);
}

static int64_t words_of(matrix a)
{
    return (int64_t)a.rows * a.cols;
}

void slicot_lsq_multiply(const product_room *room, const product *p)
{
    const int64_t work =
        2 * words_of(p->c) * depth_of(p) +
        PASS_WORK / 2 * (words_of(p->c) + (p->c.rows + p->c.cols) * (int64_t)depth_of(p));
    const ptrdiff_t slabs = room->partial_sums != NULL ? count_slabs(depth_of(p)) : 1;
    product whole = *p;
    whole.b_is_uncached = words_of(p->b) > CACHED_WORDS;
    const product_job job = {room->kernels, &whole, room->partial_sums, slabs};
    team *const helpers = room->helpers;
    /* Each piece of columns packs all of the left factor. */
    if (slabs > 1) {
        share(helpers, &(shared_loop){multiply_slabs, &job, slabs, 1, 1, work, p->pack});
        share(helpers, &(shared_loop){add_slabs, &job, p->c.cols, 1, 1,
                                      PASS_WORK * slabs * words_of(p->c), p->pack});
    } else if (p->transpose_a || p->c.cols >= p->c.rows / 2) {
        share(helpers, &(shared_loop){multiply_columns, &job, p->c.cols, COLS_UNIT, PIECE_MIN_COLS,
                                      work, p->pack});
    } else {
        share(helpers, &(shared_loop){multiply_rows, &job, p->c.rows, ROWS_UNIT, PIECE_MIN_ROWS,
                                      work, p->pack});
    }
}

typedef struct {
    const kernel_table *kernels;
    matrix x;
    matrix y;
} pair_job;

static void rows_by_upper(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const pair_job *const job = argument;
    const matrix rows = block(job->x, first, 0, end - first, job->x.cols);
    job->kernels->multiply_by_upper(&rows, &job->y);
}

void slicot_lsq_multiply_by_upper(const product_room *room, const matrix *x, const matrix *t)
{
    const pair_job job = {room->kernels, *x, *t};
    share(room->helpers, &(shared_loop){rows_by_upper, &job, x->rows, ROWS_UNIT, PASS_MIN_ROWS,
                                        words_of(*x) * (t->cols + PASS_WORK), NO_PACK});
}

static void square_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const pair_job *const job = argument;
    const matrix columns = block(job->x, 0, first, job->x.rows, end - first);
    job->kernels->column_squares(&columns, job->y.data + first);
}

double slicot_lsq_share_column_squares(const kernel_table *kernels, team *helpers, const matrix *a,
                                       double *squares)
{
    const pair_job job = {kernels, *a, column_vector(squares, a->cols)};
    share(helpers,
          &(shared_loop){square_columns, &job, a->cols, 1, 1, PASS_WORK * words_of(*a), NO_PACK});
    return squares[kernels->first_largest(squares, a->cols)];
}

static void swap_rows(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const pair_job *const job = argument;
    job->kernels->swap(job->x.data + first, job->y.data + first, end - first);
}

void slicot_lsq_swap(resources *with, double *x, double *y, ptrdiff_t count)
{
    const pair_job job = {with->kernels, column_vector(x, count), column_vector(y, count)};
    share(with->helpers, &(shared_loop){swap_rows, &job, count, ROWS_UNIT, PASS_MIN_ROWS,
                                        4 * (int64_t)count * PASS_WORK, NO_PACK});
}
