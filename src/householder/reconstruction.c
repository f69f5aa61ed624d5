#include "householder/reconstruction.h"

#include <math.h>

/* Of a column's norm: a larger leading entry may be all of it. */
#define MOST_IN_THE_LEAD 0.999

static matrix leading(matrix a, ptrdiff_t order)
{
    return block(a, 0, 0, order, order);
}

bool slicot_lsq_plan_reconstruction(block_reflector *h, const matrix *panel, const matrix *cholesky,
                                    double *tau)
{
    const ptrdiff_t width = panel->cols;
    const matrix lu = leading(h->dots, width);
    kernels_of(h)->copy(panel, &lu);
    for (ptrdiff_t k = 0; k < width; k++) {
        double *const v = entry(lu, 0, k);
        const double norm = *entry(*cholesky, k, k);
        if (fabs(v[k]) > MOST_IN_THE_LEAD * norm)
            return false;
        const double sign = -copysign(1.0, v[k]);
        for (ptrdiff_t j = k; j < width; j++) {
            *entry(h->stashed, k, j) = sign * *entry(*cholesky, j, k);
            *entry(lu, k, j) -= *entry(h->stashed, k, j);
        }
        tau[k] = -v[k] / (sign * norm);
        if (k + 1 == width)
            break;
        kernels_of(h)->scale(v + k + 1, width - k - 1, 1.0 / v[k]);
        kernels_of(h)->multiply(&(product){.c = trailing(lu, k + 1, k + 1),
                                           .mode = PRODUCT_SUBTRACT,
                                           .a = block(lu, k + 1, k, width - k - 1, 1),
                                           .b = block(lu, k, k + 1, 1, width - k - 1)});
    }
    return true;
}

void slicot_lsq_reconstruct_panel(block_reflector *h, const matrix *panel)
{
    const matrix lu = leading(h->dots, panel->cols);
    for (ptrdiff_t j = 0; j < lu.cols; j++)
        for (ptrdiff_t i = 0; i < lu.rows; i++)
            *entry(*panel, i, j) = i > j ? *entry(lu, i, j) : (double)(i == j);
    /* V2 = P2 inv(U) */
    const matrix below = trailing(*panel, lu.rows, 0);
    slicot_lsq_divide_by_upper(&h->room, &below, &lu);
    h->v = *panel;
}

static matrix transposed_unit_triangle(const block_reflector *h)
{
    const matrix v1 = leading(h->v, h->v.cols);
    const matrix transposed = leading(h->v1_transposed, v1.cols);
    kernels_of(h)->transpose(&v1, &transposed);
    return transposed;
}

void slicot_lsq_reconstruct_triangle(const block_reflector *h)
{
    /* T = -U inv(R) inv(V1') */
    const matrix t = leading(h->dots, h->v.cols);
    const matrix r = leading(h->stashed, t.cols);
    const matrix v1_transposed = transposed_unit_triangle(h);
    const matrix t_lower = leading(h->t_lower, t.cols);
    for (ptrdiff_t j = 0; j < t.cols; j++)
        for (ptrdiff_t i = 0; i < t.rows; i++)
            *entry(t, i, j) = i <= j ? -*entry(t, i, j) : 0.0;
    kernels_of(h)->divide_by_upper(&t, &r);
    kernels_of(h)->divide_by_upper(&t, &v1_transposed);
    kernels_of(h)->transpose(&t, &t_lower);
}

typedef struct {
    const block_reflector *h;
    matrix cholesky;
    matrix top;
    matrix v1_transposed;
    matrix weights; /* transposed */
} weights_job;

/* V1 W = (C's top rows) - (what they become) */
static void find_weights(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const weights_job *const job = argument;
    const matrix top = block(job->top, 0, first, job->top.rows, end - first);
    const matrix weights = block(job->weights, first, 0, top.cols, top.rows);
    kernels_of(job->h)->transpose(&top, &weights);
    for (ptrdiff_t k = 0; k < weights.cols; k++) {
        const double sign = copysign(1.0, *entry(job->h->stashed, k, k));
        for (ptrdiff_t j = 0; j < weights.rows; j++)
            *entry(weights, j, k) -= sign * *entry(job->cholesky, first + j, k);
    }
    kernels_of(job->h)->divide_by_upper(&weights, &job->v1_transposed);
}

void slicot_lsq_apply_by_cholesky(const block_reflector *h, const matrix *cholesky, const matrix *c)
{
    const ptrdiff_t width = h->v.cols;
    const matrix v1_transposed = transposed_unit_triangle(h);
    for (ptrdiff_t j = 0, cols = 0; j < c->cols; j += cols) {
        cols = next_chunk(h, c->cols - j);
        const weights_job job = {.h = h,
                                 .cholesky = trailing(*cholesky, j, 0),
                                 .top = block(*c, 0, j, width, cols),
                                 .v1_transposed = v1_transposed,
                                 .weights = {h->weights.data, cols, width, h->weights.cols}};
        share(h->room.helpers,
              &(shared_loop){find_weights, &job, cols, COLS_UNIT, PIECE_MIN_COLS,
                             (int64_t)cols * width * (width + (int64_t)4 * PASS_WORK), NO_PACK});
        slicot_lsq_multiply(&h->room, &(product){.c = block(*c, 0, j, c->rows, cols),
                                                 .mode = PRODUCT_SUBTRACT,
                                                 .a = h->v,
                                                 .b = job.weights,
                                                 .transpose_b = true,
                                                 .pack = h->room.pack});
    }
}
