#include "runtime/products.h"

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
    product_room room = {.with = with};
    if (pack_words > PACK_MIN_WORDS)
        room.pack = (pack_buffer){arena_vector(memory, pack_words), pack_words};
    if (slabs > 1 && cols <= smaller(rows / 2, SLAB_MAX_COLS))
        room.partial_sums =
            arena_vector(memory, slabs * stride * round_up(larger(cols, width), LINE));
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
} slab_job;

static matrix partial_sum(const slab_job *job, ptrdiff_t slab)
{
    const matrix c = job->whole->c;
    const ptrdiff_t stride = round_up(c.rows, LINE);
    return (matrix){job->partial_sums + slab * stride * c.cols, c.rows, c.cols, stride};
}

static ptrdiff_t slab_start(const slab_job *job, ptrdiff_t slab)
{
    const ptrdiff_t depth = depth_of(job->whole);
    return slab == job->slabs ? depth : round_up(depth / job->slabs * slab, LINE);
}

static void multiply_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const slab_job *const job = argument;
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
    const slab_job *const job = argument;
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

void slicot_lsq_multiply(const product_room *room, const product *given)
{
    product whole = *given;
    const product *const p = &whole;
    whole.b_is_uncached = p->b.rows * p->b.cols > CACHED_WORDS;
    const kernel_table *const kernels = room->with->kernels;
    const ptrdiff_t slabs = room->partial_sums != NULL ? count_slabs(depth_of(p)) : 1;
    if (slabs == 1) {
        kernels->multiply(p);
        return;
    }
    const slab_job job = {kernels, p, room->partial_sums, slabs};
    multiply_slabs(&job, 0, slabs, p->pack);
    add_slabs(&job, 0, p->c.cols, p->pack);
}

void slicot_lsq_divide_by_upper(resources *with, const matrix *x, const matrix *t)
{
    with->kernels->divide_by_upper(x, t);
}
