#include "householder/block_reflector.h"

_Static_assert(WIDE_BLOCK <= (int)MAX_ORDER && MEDIUM_BLOCK <= WIDE_BLOCK,
               "arrays on the stack have room for blocks of MAX_ORDER");
_Static_assert(BLOCK_CHUNK >= (int)MAX_ORDER, "a chunk must hold V'V, and half of one be packed");

block_reflector slicot_lsq_lay_out_block(resources *with, arena *memory, ptrdiff_t width,
                                         ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = round_up(width, LINE);
    const ptrdiff_t chunk = spread_stride(smaller(larger(cols, width), larger(BLOCK_CHUNK, rows)));
    block_reflector h = {.room = slicot_lsq_lay_out_room(with, memory, width, rows, chunk)};
    h.t_lower = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.stashed = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.dots = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    h.weights = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    return h;
}

void slicot_lsq_row_times_t(const block_reflector *h, ptrdiff_t count, const double *x,
                            double factor, matrix y)
{
    for (ptrdiff_t j = 0; j < count; j++) {
        const double *const column = entry(h->t_lower, 0, j);
        double sum = 0.0;
        for (ptrdiff_t i = j; i < count; i++)
            sum += x[i] * column[i];
        *entry(y, 0, j) = factor * sum;
    }
}

void slicot_lsq_extend_t(const block_reflector *h, ptrdiff_t k, const double *overlaps, double tau)
{
    /* T(:k, k) = -tau T(:k, :k) V(:, :k)' v */
    slicot_lsq_row_times_t(h, k, overlaps, -tau, trailing(h->t_lower, k, 0));
    set_zero(entry(h->t_lower, 0, k), k);
    *entry(h->t_lower, k, k) = tau;
}

void slicot_lsq_form_block(block_reflector *h, matrix v, const double *tau)
{
    h->v = v;
    const matrix overlaps = block(h->dots, 0, 0, v.cols, v.cols);
    slicot_lsq_multiply(
        &h->room,
        &(product){.c = overlaps, .a = v, .transpose_a = true, .b = v, .pack = h->room.pack});
    for (ptrdiff_t k = 0; k < v.cols; k++)
        slicot_lsq_extend_t(h, k, entry(overlaps, 0, k), tau[k]);
}

void slicot_lsq_stash_triangle(const block_reflector *h, matrix panel, ptrdiff_t k)
{
    for (ptrdiff_t i = 0; i <= k; i++) {
        *entry(h->stashed, i, k) = *entry(panel, i, k);
        *entry(panel, i, k) = i == k ? 1.0 : 0.0;
    }
}

void slicot_lsq_restore_triangle(const block_reflector *h)
{
    for (ptrdiff_t k = 0; k < h->v.cols; k++)
        for (ptrdiff_t i = 0; i <= k; i++)
            *entry(h->v, i, k) = *entry(h->stashed, i, k);
}

static void subtract(matrix from, matrix amount)
{
    for (ptrdiff_t j = 0; j < from.cols && from.rows > 0; j++)
        for (ptrdiff_t i = 0; i < from.rows; i++)
            *entry(from, i, j) -= *entry(amount, i, j);
}

/* Even chunks, so that a narrow last one cannot round equal columns differently. */
static ptrdiff_t next_chunk(const block_reflector *h, ptrdiff_t left)
{
    const ptrdiff_t chunks = (left + h->dots.cols - 1) / h->dots.cols;
    return (left + chunks - 1) / chunks;
}

typedef struct {
    const block_reflector *h;
    product_room room;
    const block_target *c;
    ptrdiff_t start; /* the chunk's first column */
} chunk_job;

static void apply_to_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const chunk_job *const job = argument;
    const ptrdiff_t cols = end - first;
    const block_reflector *const h = job->h;
    const ptrdiff_t j = job->start + first;
    const matrix c = block(job->c->body, 0, j, job->c->body.rows, cols);
    const matrix heads = block(job->c->heads, 0, j, job->c->heads.rows, cols);
    const matrix dots = block(h->dots, 0, first, h->v.cols, cols);
    const matrix weights = block(h->weights, 0, first, h->v.cols, cols);

    /* W = T' (heads + V' C) */
    if (heads.rows > 0)
        kernels_of(h)->copy(&heads, &dots);
    slicot_lsq_multiply(&job->room,
                        &(product){.c = dots,
                                   .mode = heads.rows > 0 ? PRODUCT_ADD : PRODUCT_ASSIGN,
                                   .a = h->v,
                                   .transpose_a = true,
                                   .b = c,
                                   .pack = pack});
    kernels_of(h)->multiply(&(product){.c = weights, .a = t_lower_of(h), .b = dots});
    /* heads = heads - W, C = C - V W */
    subtract(heads, weights);
    slicot_lsq_multiply(
        &job->room,
        &(product){.c = c, .mode = PRODUCT_SUBTRACT, .a = h->v, .b = weights, .pack = pack});
    if (job->c->visit != NULL)
        job->c->visit(job->c->context, job->room.team, j, j + cols);
}

/* A tall chunk's products are shared by rows, one at a time. Otherwise each thread takes some
 * columns through all of them. */
void slicot_lsq_apply_block(const block_reflector *h, const block_target *c)
{
    chunk_job job = {.h = h, .c = c};
    const bool is_tall = h->room.slab_rows > 0;
    const pack_buffer pack = h->v.cols >= PACKED_MIN_WIDTH ? h->room.pack : NO_PACK;
    job.room = is_tall ? h->room : unshared_room(&h->room);
    for (ptrdiff_t cols = 0; job.start < c->body.cols; job.start += cols) {
        cols = next_chunk(h, c->body.cols - job.start);
        const int64_t work =
            (int64_t)cols * (c->body.rows + h->v.cols / 2) * 2 * (2 * h->v.cols + PASS_WORK);
        share(is_tall ? NULL : h->room.team,
              &(shared_loop){apply_to_columns, &job, cols, COLS_UNIT,
                             pack.data != NULL ? PIECE_MIN_COLS : 2 * COLS_UNIT, work, pack});
    }
}

void slicot_lsq_apply_block_to_rows(const block_reflector *h, matrix heads, matrix body)
{
    const ptrdiff_t width = h->v.cols;
    for (ptrdiff_t i = 0, rows = 0; i < body.rows; i += rows) {
        rows = next_chunk(h, body.rows - i);
        const matrix c = block(body, i, 0, rows, body.cols);
        const matrix c_heads = block(heads, i, 0, rows, width);
        const matrix dots = {h->dots.data, rows, width, h->dots.cols};
        const matrix weights = {h->weights.data, rows, width, h->weights.cols};

        /* W = (heads + C V) T' */
        kernels_of(h)->copy(&c_heads, &dots);
        slicot_lsq_multiply(&h->room,
                            &(product){.c = dots, .mode = PRODUCT_ADD, .a = c, .b = h->v});
        slicot_lsq_multiply(&h->room, &(product){.c = weights, .a = dots, .b = t_lower_of(h)});
        /* heads = heads - W, C = C - W V' */
        subtract(c_heads, weights);
        slicot_lsq_multiply(
            &h->room,
            &(product){
                .c = c, .mode = PRODUCT_SUBTRACT, .a = weights, .b = h->v, .transpose_b = true});
    }
}
