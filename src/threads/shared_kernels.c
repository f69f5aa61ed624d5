#include "threads/shared_kernels.h"

_Static_assert((int)PACK_WORDS >= (int)PACK_MIN_WORDS, "a pack buffer must hold a tile");
_Static_assert(SLAB_MIN_ROWS >= WIDE_BLOCK, "slabs can only add, so C - V W may not be cut");
_Static_assert(MAX_SLABS > 0 && MAX_SLABS <= 64, "the sums of a pass's slabs are on the stack");
_Static_assert(PIECE_MIN_COLS >= 2 * COLS_UNIT && PIECE_MIN_ROWS >= 2 * ROWS_UNIT,
               "a smaller piece of a product would round differently");

product_room slicot_lsq_lay_out_room(resources *with, arena *memory, ptrdiff_t width,
                                     ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = round_up(width, LINE);
    const ptrdiff_t pack_words = smaller(round_up(rows, LINE) * stride, PACK_WORDS);
    product_room room = {.kernels = with->kernels, .team = with->team};
    if (pack_words > PACK_MIN_WORDS)
        room.pack = (pack_buffer){arena_vector(memory, pack_words), pack_words};
    if (rows >= 2 * (ptrdiff_t)SLAB_MIN_ROWS && cols <= smaller(rows / 2, SLAB_MAX_COLS)) {
        room.slab_rows = round_up(larger(rows / MAX_SLABS + 1, SLAB_MIN_ROWS), LINE);
        room.partial_sums = arena_vector(memory, (rows / room.slab_rows + 1) * stride *
                                                     round_up(larger(cols, width), LINE));
    }
    return room;
}

static int64_t words_of(matrix a)
{
    return (int64_t)a.rows * a.cols;
}

static int64_t work_of(const product *p)
{
    return 2 * words_of(p->c) * depth_of(p) +
           PASS_WORK / 2 * (words_of(p->c) + (p->c.rows + p->c.cols) * (int64_t)depth_of(p));
}

typedef struct {
    const product_room *room;
    const product *whole;
} product_job;

static void multiply_rows(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    product p = *job->whole;
    p.c = block(p.c, first, 0, end - first, p.c.cols);
    p.a = block(p.a, first, 0, p.c.rows, p.a.cols);
    p.pack = pack;
    job->room->kernels->multiply(&p);
}

static void multiply_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    product p = *job->whole;
    p.c = block(p.c, 0, first, p.c.rows, end - first);
    p.b = p.transpose_b ? block(p.b, first, 0, p.c.cols, p.b.cols)
                        : block(p.b, 0, first, p.b.rows, p.c.cols);
    p.pack = pack;
    job->room->kernels->multiply(&p);
}

static matrix partial_sum(const product_job *job, ptrdiff_t slab)
{
    const matrix c = job->whole->c;
    const ptrdiff_t stride = round_up(c.rows, LINE);
    return (matrix){job->room->partial_sums + slab * stride * c.cols, c.rows, c.cols, stride};
}

static ptrdiff_t count_slabs(const product_room *room, const product *p)
{
    return (depth_of(p) - 1) / room->slab_rows + 1;
}

static void multiply_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const product_job *const job = argument;
    for (ptrdiff_t slab = first; slab < end; slab++) {
        const ptrdiff_t start = slab * job->room->slab_rows;
        const ptrdiff_t depth = smaller(job->room->slab_rows, depth_of(job->whole) - start);
        product p = *job->whole;
        p.c = partial_sum(job, slab);
        p.mode = PRODUCT_ASSIGN;
        p.a = p.transpose_a ? block(p.a, start, 0, depth, p.a.cols)
                            : block(p.a, 0, start, p.a.rows, depth);
        p.b = block(p.b, start, 0, depth, p.b.cols);
        p.pack = pack;
        job->room->kernels->multiply(&p);
    }
}

static void add_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const product_job *const job = argument;
    const matrix c = job->whole->c;
    for (ptrdiff_t slab = 0, slabs = count_slabs(job->room, job->whole); slab < slabs; slab++) {
        const bool assigns = slab == 0 && job->whole->mode == PRODUCT_ASSIGN;
        for (ptrdiff_t j = first; j < end; j++) {
            double *const sum = entry(c, 0, j);
            const double *const part = entry(partial_sum(job, slab), 0, j);
            for (ptrdiff_t i = 0; i < c.rows; i++)
                sum[i] = assigns ? part[i] : sum[i] + part[i];
        }
    }
}

static void multiply_by_slabs(const product_job *job, int64_t work)
{
    const product *const p = job->whole;
    const ptrdiff_t slabs = count_slabs(job->room, p);
    share(job->room->team, &(shared_loop){multiply_slabs, job, slabs, 1, 1, work, p->pack});
    share(job->room->team, &(shared_loop){add_slabs, job, p->c.cols, 1, 1,
                                          PASS_WORK * slabs * words_of(p->c), p->pack});
}

void slicot_lsq_multiply(const product_room *room, const product *p)
{
    const int64_t work = work_of(p);
    const product_job job = {room, p};
    /* Each piece of columns packs all of the left factor. */
    if (room->slab_rows > 0 && depth_of(p) > room->slab_rows)
        multiply_by_slabs(&job, work);
    else if (room->team == NULL || work < PIECE_MIN_WORK || p->b_columns != NULL)
        room->kernels->multiply(p);
    else if (p->transpose_a || p->c.cols >= p->c.rows / 2)
        share(room->team, &(shared_loop){multiply_columns, &job, p->c.cols, COLS_UNIT,
                                         PIECE_MIN_COLS, work, p->pack});
    else
        share(room->team, &(shared_loop){multiply_rows, &job, p->c.rows, ROWS_UNIT, PIECE_MIN_ROWS,
                                         work, p->pack});
}

typedef struct {
    const row_pass *pass;
    ptrdiff_t slab_rows;
    double (*sums)[MAX_SUMS];
} slab_job;

static void pass_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const slab_job *const job = argument;
    for (ptrdiff_t i = first; i < end; i++) {
        const ptrdiff_t slab = job->pass->last_slab_first ? first + end - 1 - i : i;
        job->pass->body(job->pass->job, slab * job->slab_rows,
                        smaller((slab + 1) * job->slab_rows, job->pass->rows), job->sums[slab]);
    }
}

void slicot_lsq_pass_by_slabs(thread_team *team, const row_pass *pass, double *sums)
{
    double parts[MAX_SLABS][MAX_SUMS];
    const ptrdiff_t most = smaller(pass->rows / PASS_MIN_ROWS, MAX_SLABS);
    const slab_job job = {pass, round_up(pass->rows / most + 1, LINE), parts};
    const ptrdiff_t slabs = (pass->rows - 1) / job.slab_rows + 1;
    share(team, &(shared_loop){pass_slabs, &job, slabs, 1, 1,
                               (int64_t)pass->rows * pass->columns * PASS_WORK, NO_PACK});
    for (ptrdiff_t j = 0; j < pass->sum_count; j++) {
        sums[j] = 0.0;
        for (ptrdiff_t slab = 0; slab < slabs; slab++)
            sums[j] += parts[slab][j];
    }
}

typedef struct {
    const kernel_table *kernels;
    matrix x;
    double *y;
} squares_job;

static void square_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const squares_job *const job = argument;
    const matrix columns = block(job->x, 0, first, job->x.rows, end - first);
    job->kernels->column_squares(&columns, job->y + first);
}

double slicot_lsq_column_squares(const kernel_table *kernels, thread_team *team, const matrix *a,
                                 double *squares)
{
    if (words_of(*a) < PIECE_MIN_WORK / PASS_WORK)
        return kernels->column_squares(a, squares);
    const squares_job job = {.kernels = kernels, .x = *a, .y = squares};
    share(team,
          &(shared_loop){square_columns, &job, a->cols, 1, 1, PASS_WORK * words_of(*a), NO_PACK});
    return squares[kernels->index_of_largest(squares, a->cols)];
}
