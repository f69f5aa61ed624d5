/* Single reflectors, on a few columns at a time. */
#ifndef SLICOT_LSQ_REFLECT_H
#define SLICOT_LSQ_REFLECT_H

#include "kernels/loops/alignment.h"

/* A pass down some columns c: c = c - u weights', then dots = c'v, or only one of the two. The
 * weights go apart: beside an array, clang would not see that the first four fields are constants.
 */
typedef struct {
    ptrdiff_t cols;
    bool subtracts;
    bool takes_dots;
    bool squares; /* with both: dots = |squared - u w|^2 instead, for one column that stays as it is
                   */
    double *c;
    ptrdiff_t stride;
    const double *u;
    const double *v;
    const double *squared;
    ptrdiff_t peel;
} column_pass;

/* Loads come before stores: columns shorter than a vector overlap in the processor's eyes. */
SPECIALIZED void reflect_lanes(column_pass p, const vec weights[], ptrdiff_t row, ptrdiff_t lanes,
                               vec dots[])
{
    const vec u = p.subtracts ? vec_load_first(p.u + row, lanes) : vec_zero();
    if (p.squares) {
        const vec x = vec_sub_product(vec_load_first(p.squared + row, lanes), u, weights[0]);
        dots[0] = vec_add_product(dots[0], x, x);
        return;
    }
    const vec v = p.takes_dots ? vec_load_first(p.v + row, lanes) : vec_zero();
    vec x[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        x[j] = vec_load_first(p.c + row + j * p.stride, lanes);
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++) {
        if (p.subtracts) {
            x[j] = vec_sub_product(x[j], u, weights[j]);
            vec_store_first(p.c + row + j * p.stride, x[j], lanes);
        }
        if (p.takes_dots)
            dots[j] = vec_add_product(dots[j], v, x[j]);
    }
}

/* Adds the rows from i to end to dots. Vectors of rows take turns between two sums. */
SPECIALIZED void reflect_run(column_pass p, const vec weights[], ptrdiff_t i, ptrdiff_t end,
                             vec dots[])
{
    enum { STEP = 2 * WIDTH };
    vec even[REFLECT_COLS];
    vec odd[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        even[j] = odd[j] = vec_zero();
    if (p.peel > 0) {
        reflect_lanes(p, weights, i, few_lanes(smaller(p.peel, end - i)), odd);
        UNROLL
        for (ptrdiff_t j = 0; j < p.cols; j++)
            odd[j] = turned(odd[j], PEELED_PART, p.peel);
        i += p.peel;
    }
    for (; p.takes_dots && i + STEP <= end; i += STEP) {
        reflect_lanes(p, weights, i, WIDTH, even);
        reflect_lanes(p, weights, i + WIDTH, WIDTH, odd);
    }
    for (; i + WIDTH <= end; i += WIDTH) {
        reflect_lanes(p, weights, i, WIDTH, even);
        UNROLL
        for (ptrdiff_t j = 0; j < p.cols; j++) {
            const vec next = odd[j];
            odd[j] = even[j];
            even[j] = next;
        }
    }
    if (i < end)
        reflect_lanes(p, weights, i, few_lanes(end - i), even);
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        dots[j] = vec_add(dots[j], vec_add(even[j], odd[j]));
}

/* The lanes of each of dots are yet to be added. */
SPECIALIZED void reflect_rows(column_pass p, const vec weights[], ptrdiff_t rows, vec dots[])
{
    const ptrdiff_t run = p.takes_dots ? 2 * (ptrdiff_t)RUN_ROWS : rows;
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        dots[j] = vec_zero();
    for (ptrdiff_t i = 0; i < rows; i += run)
        reflect_run(p, weights, i, smaller(i + run, rows), dots);
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        if (p.peel > 0)
            dots[j] = turned(dots[j], ALIGNED_PART, p.peel);
}

/* The dot products, then the update while the columns are cached. */
SPECIALIZED void reflect_group(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                               matrix c, ptrdiff_t cols)
{
    vec dots[REFLECT_COLS];
    reflect_rows((column_pass){cols, false, true, .c = c.data, c.stride, .v = v}, NULL, c.rows,
                 dots);
    vec weights[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        const double head = heads[j * heads_stride];
        weights[j] = vec_mul(vec_splat(tau), vec_add(vec_splat(head), vec_sum(dots[j])));
        heads[j * heads_stride] = head - vec_scalar(weights[j]);
    }
    reflect_rows((column_pass){cols, true, false, .c = c.data, c.stride, .u = v}, weights, c.rows,
                 dots);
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
    vec splats[REFLECT_COLS];
    vec sums[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < p.cols; j++)
        splats[j] = p.subtracts ? vec_splat(weights[j]) : vec_zero();
    reflect_rows(p, splats, rows, sums);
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
        const bool is_alone = u == NULL || v == NULL || j + 1 == c->cols;
        const ptrdiff_t peel = rows_to_peel(first, c->rows, is_alone ? 0 : c->stride);
        if (u == NULL) {
            pass_group((column_pass){1, false, true, .c = first, .v = v, .peel = peel}, c->rows,
                       NULL, dots + j);
        } else if (v == NULL) {
            pass_group((column_pass){1, true, false, .c = first, .u = u, .peel = peel}, c->rows,
                       weights + j, NULL);
        } else {
            UNROLL
            for (ptrdiff_t cols = REFLECT_COLS; cols > 0; cols--)
                if (cols == smaller(REFLECT_COLS, c->cols - j))
                    pass_group(
                        (column_pass){cols, true, true, .c = first, c->stride, u, v, .peel = peel},
                        c->rows, weights + j, dots + j);
        }
    }
}

static double updated_squares(const double *x, const double *u, double weight, ptrdiff_t count)
{
    double squares = 0.0;
    pass_group((column_pass){1, true, true, .u = u, .squared = x, .squares = true,
                             .peel = rows_to_peel(x, count, 0)},
               count, &weight, &squares);
    return squares;
}

#endif
