/* Single reflectors, on a few columns at a time. */
#ifndef SLICOT_LSQ_REFLECT_H
#define SLICOT_LSQ_REFLECT_H

#include "kernels/vec.h"

/* A pass down some columns c: c = c - u weights', then dots = c'v, or only one of the two. */
typedef struct {
    ptrdiff_t cols;
    bool subtracts;
    bool takes_dots;
    double *c;
    ptrdiff_t stride;
    const double *u;
    const double *v;
    vec weights[REFLECT_COLS];
} column_pass;

/* Loads come before stores: columns shorter than a vector overlap in the processor's eyes. */
SPECIALIZED void reflect_lanes(const column_pass *p, ptrdiff_t row, ptrdiff_t lanes, vec dots[])
{
    const vec u = p->subtracts ? vec_load_first(p->u + row, lanes) : vec_zero();
    const vec v = p->takes_dots ? vec_load_first(p->v + row, lanes) : vec_zero();
    vec x[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < p->cols; j++)
        x[j] = vec_load_first(p->c + row + j * p->stride, lanes);
    UNROLL
    for (ptrdiff_t j = 0; j < p->cols; j++) {
        if (p->subtracts) {
            x[j] = vec_sub_product(x[j], u, p->weights[j]);
            vec_store_first(p->c + row + j * p->stride, x[j], lanes);
        }
        if (p->takes_dots)
            dots[j] = vec_add_product(dots[j], v, x[j]);
    }
}

/* The lanes of each of dots are yet to be added. */
SPECIALIZED void reflect_rows(const column_pass *p, ptrdiff_t rows, vec dots[])
{
    enum { STEP = 2 * WIDTH };
    UNROLL
    for (ptrdiff_t j = 0; j < p->cols; j++)
        dots[j] = vec_zero();
    for (ptrdiff_t i = 0; i < rows;) {
        const ptrdiff_t end = p->takes_dots ? smaller(i + 2 * (ptrdiff_t)RUN_ROWS, rows) : rows;
        vec even[REFLECT_COLS];
        vec odd[REFLECT_COLS];
        UNROLL
        for (ptrdiff_t j = 0; j < p->cols; j++)
            even[j] = odd[j] = vec_zero();
        for (; p->takes_dots && i + STEP <= end; i += STEP) {
            reflect_lanes(p, i, WIDTH, even);
            reflect_lanes(p, i + WIDTH, WIDTH, odd);
        }
        for (; i + WIDTH <= end; i += WIDTH)
            reflect_lanes(p, i, WIDTH, even);
        if (i < end)
            reflect_lanes(p, i, end - i, odd);
        i = end;
        UNROLL
        for (ptrdiff_t j = 0; j < p->cols; j++)
            dots[j] = vec_add(dots[j], vec_add(even[j], odd[j]));
    }
}

/* The dot products, then the update while the columns are cached. */
SPECIALIZED void reflect_group(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                               matrix c, ptrdiff_t cols)
{
    vec dots[REFLECT_COLS];
    reflect_rows(&(column_pass){cols, false, true, c.data, c.stride, .v = v}, c.rows, dots);
    column_pass update = {cols, true, false, c.data, c.stride, .u = v};
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        const double head = heads[j * heads_stride];
        update.weights[j] = vec_mul(vec_splat(tau), vec_add(vec_splat(head), vec_sum(dots[j])));
        heads[j * heads_stride] = head - vec_scalar(update.weights[j]);
    }
    reflect_rows(&update, c.rows, dots);
}

static void reflect(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                    const matrix *body)
{
    const matrix c = *body;
    for (ptrdiff_t j = 0; j < c.cols && tau != 0.0; j += REFLECT_COLS) {
        const matrix group = {entry(c, 0, j), c.rows, smaller(REFLECT_COLS, c.cols - j), c.stride};
        UNROLL
        for (ptrdiff_t cols = REFLECT_COLS; cols > 0; cols--)
            if (cols == group.cols)
                reflect_group(tau, v, heads + j * heads_stride, heads_stride, group, cols);
    }
}

SPECIALIZED void pass_group(column_pass p, ptrdiff_t rows, const double *weights, double *dots)
{
    vec sums[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        p.weights[j] = p.subtracts ? vec_splat(weights[j]) : vec_zero();
    reflect_rows(&p, rows, sums);
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        if (p.takes_dots)
            dots[j] = vec_scalar(vec_sum(sums[j]));
}

/* Only the first and the last pass lack a vector, so they need no code for groups. */
static void subtract_and_dot(const matrix *c, const double *u, const double *weights,
                             const double *v, double *dots)
{
    for (ptrdiff_t j = 0; j < c->cols; j += u != NULL && v != NULL ? REFLECT_COLS : 1) {
        double *const first = entry(*c, 0, j);
        if (u == NULL) {
            pass_group((column_pass){1, false, true, first, .v = v}, c->rows, NULL, dots + j);
        } else if (v == NULL) {
            pass_group((column_pass){1, true, false, first, .u = u}, c->rows, weights + j, NULL);
        } else {
            UNROLL
            for (ptrdiff_t cols = REFLECT_COLS; cols > 0; cols--)
                if (cols == smaller(REFLECT_COLS, c->cols - j))
                    pass_group((column_pass){cols, true, true, first, c->stride, u, .v = v},
                               c->rows, weights + j, dots + j);
        }
    }
}

#endif
