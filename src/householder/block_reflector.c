#include "householder/block_reflector.h"

#include <string.h>

block_reflector slicot_lsq_lay_out_block(resources *with, arena *memory, ptrdiff_t width,
                                         ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = round_up(width, LINE);
    const ptrdiff_t chunk = spread_stride(smaller(cols, larger(BLOCK_CHUNK, rows)));
    block_reflector h = {.room = slicot_lsq_lay_out_room(with, memory, width, rows, cols)};
    h.t_lower = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.t = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.stashed = (matrix){arena_vector(memory, stride * width), width, width, stride};
    h.inner = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    h.weights = (matrix){arena_vector(memory, stride * chunk), width, chunk, stride};
    return h;
}

void slicot_lsq_lay_out_stand_in(block_reflector *h, arena *memory)
{
    h->stand_in = arena_matrix(memory, 2 * h->t_lower.cols, h->t_lower.cols);
    h->sources = arena_indices(memory, 2 * h->inner.cols);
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
    slicot_lsq_multiply(&h->room, &(product){.c = block(h->t, 0, known, v.cols, v.cols - known),
                                             .a = v,
                                             .transpose_a = true,
                                             .b = trailing(v, 0, known),
                                             .pack = h->room.pack});
    /* T(:j, j) = -tau(j) T(:j, :j) V(:, :j)' V(:, j), which takes the place of those dots. */
    const matrix t_lower = block(h->t_lower, 0, 0, v.cols, v.cols);
    const matrix t = block(h->t, 0, 0, v.cols, v.cols);
    for (ptrdiff_t j = known; j < v.cols; j++) {
        double factors[MAX_ORDER];
        for (ptrdiff_t i = 0; i < j; i++)
            factors[i] = -tau[j] * *entry(t, i, j);
        const matrix column = column_vector(entry(t, 0, j), round_up(j, LINE));
        set_zero(column.data, t.stride);
        if (j > 0)
            kernels_of(h)->multiply(&(product){
                .c = column, .a = block(t, 0, 0, column.rows, j), .b = column_vector(factors, j)});
        column.data[j] = tau[j];
    }
    kernels_of(h)->transpose(&t, &t_lower);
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
    block_target c;
} chunk_job;

/* weights = T' (heads + V' C), for C's columns in the list if there is one. */
static void find_weights(const block_reflector *h, const product_room *room, product dots,
                         matrix heads, matrix weights)
{
    dots.a = h->v;
    dots.transpose_a = true;
    if (heads.rows > 0) {
        kernels_of(h)->copy(&heads, &dots.c);
        dots.mode = PRODUCT_ADD;
    }
    slicot_lsq_multiply(room, &dots);
    const matrix t_lower = block(h->t_lower, 0, 0, h->v.cols, h->v.cols);
    slicot_lsq_multiply(room, &(product){.c = weights, .a = t_lower, .b = dots.c});
}

static void apply_to_columns(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    const chunk_job *const job = argument;
    const block_reflector *const h = job->h;
    const ptrdiff_t width = h->v.cols;
    const matrix c = block(job->c.body, 0, first, job->c.body.rows, end - first);
    const matrix heads = block(job->c.heads, 0, first, job->c.heads.rows, c.cols);
    const matrix inner = block(h->inner, 0, first, width, c.cols);
    const matrix weights = block(h->weights, 0, first, width, c.cols);

    if (job->c.known.weights.cols == 0)
        find_weights(h, &job->room, (product){.c = inner, .b = c, .pack = pack}, heads, weights);
    /* heads = heads - W, C = C - V W */
    subtract(heads, weights);
    slicot_lsq_multiply(
        &job->room,
        &(product){.c = c, .mode = PRODUCT_SUBTRACT, .a = h->v, .b = weights, .pack = pack});
    if (job->c.squares != NULL) {
        const matrix new_rows = top_rows(c, width);
        kernels_of(h)->column_squares(&new_rows, inner.data);
        for (ptrdiff_t j = 0; j < c.cols; j++)
            job->c.squares[first + j] -= inner.data[j];
    }
}

/* h->weights = T'V'C, with products only for the columns whose weights are not known. */
static void complete_weights(const block_reflector *h, const block_target *c)
{
    const known_weights *const known = &c->known;
    const ptrdiff_t width = h->v.cols;
    ptrdiff_t *const sources = h->sources;
    ptrdiff_t *const others = h->sources + c->body.cols;
    for (ptrdiff_t j = 0; j < c->body.cols; j++)
        sources[j] = -1;
    for (ptrdiff_t i = 0; i < known->weights.cols; i++) {
        const ptrdiff_t j = known->places[i] - known->origin;
        if (j >= 0 && j < c->body.cols)
            sources[j] = i;
    }
    ptrdiff_t count = 0;
    for (ptrdiff_t j = 0; j < c->body.cols; j++) {
        others[count] = j;
        count += sources[j] < 0;
    }
    if (count > 0)
        find_weights(h, &h->room,
                     (product){.c = block(h->weights, 0, 0, width, count),
                               .b = c->body,
                               .b_columns = others,
                               .pack = h->room.pack},
                     c->heads, block(h->inner, 0, 0, width, count));
    const double *next = h->inner.data;
    for (ptrdiff_t j = 0; j < c->body.cols; j++) {
        const bool is_known = sources[j] >= 0;
        memcpy(entry(h->weights, 0, j), is_known ? entry(known->weights, 0, sources[j]) : next,
               (size_t)width * sizeof *next);
        next += is_known ? 0 : h->inner.stride;
    }
}

/* A tall chunk's products are shared by rows, one at a time. Otherwise each thread takes some
 * columns through all of them. */
void slicot_lsq_apply_block(const block_reflector *h, const block_target *c)
{
    const bool is_tall = h->room.partial_sums != NULL;
    const bool knows_some = c->known.weights.cols > 0;
    const matrix body = c->body;
    for (ptrdiff_t j = 0, cols = 0; j < body.cols; j += cols) {
        cols = next_chunk(h, body.cols - j);
        chunk_job job = {.h = h, .room = h->room, .c = *c};
        job.c.heads = block(c->heads, 0, j, c->heads.rows, cols);
        job.c.body = block(body, 0, j, body.rows, cols);
        job.c.known.origin += j;
        job.c.squares = c->squares != NULL ? c->squares + j : NULL;
        if (knows_some)
            complete_weights(h, &job.c);
        if (is_tall) {
            apply_to_columns(&job, 0, cols, h->room.pack);
            continue;
        }
        job.room.helpers = NULL;
        const int64_t work = (int64_t)cols * (body.rows + h->v.cols / 2) *
                             ((knows_some ? 2 : 4) * h->v.cols + PASS_WORK);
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
