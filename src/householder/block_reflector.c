#include "householder/block_reflector.h"

block_reflector slicot_lsq_lay_out_block(resources *with, arena *memory, ptrdiff_t width,
                                         ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = round_up(width, LINE);
    const ptrdiff_t chunk = spread_stride(smaller(cols, larger(BLOCK_CHUNK, rows)));
    block_reflector h = {.room = slicot_lsq_lay_out_room(with, memory, width, rows, cols)};
    h.t_lower = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.dots = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.stashed = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.v1_transposed = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.inner = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    h.weights = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    return h;
}

bool slicot_lsq_acquire_block(resources *with, block_reflector *h, ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t width = rows >= WIDE_MIN_ROWS ? BLOCK_WIDTH : NARROW_WIDTH;
    arena memory = {0};
    slicot_lsq_lay_out_block(with, &memory, width, rows, cols);
    if (!scratch_acquire(&with->scratch, &memory))
        return false;
    *h = slicot_lsq_lay_out_block(with, &memory, width, rows, cols);
    return true;
}

void slicot_lsq_extend_block(block_reflector *h, matrix v, ptrdiff_t known, const double *tau)
{
    h->v = v;
    slicot_lsq_multiply(&h->room, &(product){.c = block(h->dots, 0, known, v.cols, v.cols - known),
                                             .a = v,
                                             .transpose_a = true,
                                             .b = trailing(v, 0, known),
                                             .pack = h->room.pack});
    /* T(:j, j) = -tau(j) T(:j, :j) V(:, :j)' V(:, j) */
    for (ptrdiff_t j = known; j < v.cols; j++) {
        for (ptrdiff_t i = 0; i < j; i++) {
            double sum = 0.0;
            for (ptrdiff_t l = i; l < j; l++)
                sum += *entry(h->t_lower, l, i) * *entry(h->dots, l, j);
            *entry(h->t_lower, j, i) = -tau[j] * sum;
        }
        set_zero(entry(h->t_lower, 0, j), j);
        *entry(h->t_lower, j, j) = tau[j];
    }
}

void slicot_lsq_open_panel(block_reflector *h, matrix panel, ptrdiff_t known, const double *tau)
{
    for (ptrdiff_t j = known; j < panel.cols; j++) {
        set_zero(entry(h->stashed, 0, j), j);
        *entry(h->stashed, j, j) = 1.0;
        kernels_of(h)->swap(entry(h->stashed, 0, j), entry(panel, 0, j), j + 1);
    }
    slicot_lsq_extend_block(h, panel, known, tau);
}

void slicot_lsq_close_panel(const block_reflector *h)
{
    for (ptrdiff_t j = 0; j < h->v.cols; j++)
        kernels_of(h)->swap(entry(h->stashed, 0, j), entry(h->v, 0, j), j + 1);
}

static void subtract(matrix from, matrix amount)
{
    for (ptrdiff_t j = 0; j < from.cols; j++)
        for (ptrdiff_t i = 0; i < from.rows; i++)
            *entry(from, i, j) -= *entry(amount, i, j);
}

typedef struct {
    const block_reflector *h;
    product_room room;
    matrix heads; /* no rows if there are none */
    matrix body;
} chunk_job;

static void apply_to_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const chunk_job *const job = argument;
    const block_reflector *const h = job->h;
    const ptrdiff_t width = h->v.cols;
    const matrix c = block(job->body, 0, first, job->body.rows, end - first);
    const matrix heads = block(job->heads, 0, first, job->heads.rows, c.cols);
    const matrix inner = block(h->inner, 0, first, width, c.cols);
    const matrix weights = block(h->weights, 0, first, width, c.cols);

    /* W = T' (heads + V' C) */
    if (heads.rows > 0)
        kernels_of(h)->copy(&heads, &inner);
    slicot_lsq_multiply(&job->room,
                        &(product){.c = inner,
                                   .mode = heads.rows > 0 ? PRODUCT_ADD : PRODUCT_ASSIGN,
                                   .a = h->v,
                                   .transpose_a = true,
                                   .b = c,
                                   .pack = pack});
    kernels_of(h)->multiply(
        &(product){.c = weights, .a = block(h->t_lower, 0, 0, width, width), .b = inner});
    /* heads = heads - W, C = C - V W */
    subtract(heads, weights);
    slicot_lsq_multiply(
        &job->room,
        &(product){.c = c, .mode = PRODUCT_SUBTRACT, .a = h->v, .b = weights, .pack = pack});
}

/* A tall chunk's products are shared by rows, one at a time. Otherwise each thread takes some
 * columns through all of them. */
void slicot_lsq_apply_block(const block_reflector *h, const matrix *heads, matrix body)
{
    const bool is_tall = h->room.partial_sums != NULL;
    for (ptrdiff_t j = 0, cols = 0; j < body.cols; j += cols) {
        cols = next_chunk(h, body.cols - j);
        chunk_job job = {.h = h, .room = h->room, .body = block(body, 0, j, body.rows, cols)};
        if (heads != NULL)
            job.heads = block(*heads, 0, j, h->v.cols, cols);
        if (is_tall) {
            apply_to_columns(&job, 0, cols, h->room.pack);
            continue;
        }
        job.room.helpers = NULL;
        const int64_t work =
            (int64_t)cols * (body.rows + h->v.cols / 2) * (4 * h->v.cols + PASS_WORK);
        share(h->room.helpers, &(shared_loop){apply_to_columns, &job, cols, COLS_UNIT,
                                              PIECE_MIN_COLS, work, h->room.pack});
    }
}

void slicot_lsq_apply_block_to_rows(const block_reflector *h, matrix heads, matrix body)
{
    const ptrdiff_t width = h->v.cols;
    for (ptrdiff_t i = 0, rows = 0; i < body.rows; i += rows) {
        rows = next_chunk(h, body.rows - i);
        const matrix c = block(body, i, 0, rows, body.cols);
        const matrix c_heads = block(heads, i, 0, rows, width);
        const matrix inner = {h->inner.data, rows, width, h->inner.cols};
        const matrix weights = {h->weights.data, rows, width, h->weights.cols};

        /* W = (heads + C V) T' */
        kernels_of(h)->copy(&c_heads, &inner);
        slicot_lsq_multiply(&h->room,
                            &(product){.c = inner, .mode = PRODUCT_ADD, .a = c, .b = h->v});
        slicot_lsq_multiply(
            &h->room,
            &(product){.c = weights, .a = inner, .b = block(h->t_lower, 0, 0, width, width)});
        /* heads = heads - W, C = C - W V' */
        subtract(c_heads, weights);
        slicot_lsq_multiply(
            &h->room,
            &(product){
                .c = c, .mode = PRODUCT_SUBTRACT, .a = weights, .b = h->v, .transpose_b = true});
    }
}
