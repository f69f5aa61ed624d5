/* The second pass of a textbook step, in one loop over the pivot and a group of later columns. */
#ifndef SLICOT_LSQ_TEXTBOOK_STEP_H
#define SLICOT_LSQ_TEXTBOOK_STEP_H

#include "kernels/loops/alignment.h"

/* More columns at a time are no faster. */
enum { STEP_COLS = 6, STEP_RUN = 4 * RUN_ROWS };

/* The pivot goes first, since one of c's columns may take its place. */
SPECIALIZED void step_lanes(const step_rows *s, ptrdiff_t cols, const vec weights[], vec sums[],
                            ptrdiff_t row, ptrdiff_t lanes)
{
    const vec u = vec_in_register(vec_load_first(s->u + row, lanes));
    vec v = vec_load_first(s->v + row, lanes);
    if (s->pivot != NULL) {
        const vec x = vec_load_first(s->pivot + row, lanes);
        vec_store_first(s->pivot + row, v, lanes);
        v = vec_mul(vec_sub_product(x, u, vec_splat(s->pivot_weight)), vec_splat(s->factor));
        vec_store_first(s->v + row, v, lanes);
    }
    vec c[STEP_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        c[j] = vec_sub_product(vec_load_first(entry(s->c, row, j), lanes), u, weights[j]);
        sums[j] = vec_add_product(sums[j], v, c[j]);
    }
    if (s->weights == NULL)
        return;
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++)
        vec_store_first(entry(s->c, row, j), c[j], lanes);
}

/* Adds one run's sums to dots. */
SPECIALIZED void step_group(step_rows s, ptrdiff_t cols, ptrdiff_t peel, double *dots)
{
    vec weights[STEP_COLS];
    vec sums[STEP_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        weights[j] = vec_splat(s.weights != NULL ? s.weights[j] : 0.0);
        sums[j] = vec_zero();
    }
    ptrdiff_t row = 0;
    ROLLED
    for (int part = first_part(peel); part < RUN_PARTS; part++) {
        const ptrdiff_t stop = end_of_part(part, peel, row, s.c.rows);
        for (; row + WIDTH <= stop; row += WIDTH)
            step_lanes(&s, cols, weights, sums, row, WIDTH);
        if (row < stop)
            step_lanes(&s, cols, weights, sums, row, few_lanes(stop - row));
        row = stop;
        if (peel == 0)
            break;
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++)
            sums[j] = turned(sums[j], part, peel);
    }
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++)
        dots[j] += vec_scalar(vec_sum(sums[j]));
}

/* Spelled out: from an unrolled loop, clang 14 would leave the arrays on the stack. */
SPECIALIZED void step_any_group(const step_rows *s, ptrdiff_t peel, double *dots)
{
    _Static_assert(STEP_COLS == 6, "a case for each size");
    switch (s->c.cols) {
    case 0:
        step_group(*s, 0, peel, dots);
        break;
    case 1:
        step_group(*s, 1, peel, dots);
        break;
    case 2:
        step_group(*s, 2, peel, dots);
        break;
    case 3:
        step_group(*s, 3, peel, dots);
        break;
    case 4:
        step_group(*s, 4, peel, dots);
        break;
    case 5:
        step_group(*s, 5, peel, dots);
        break;
    default:
        step_group(*s, STEP_COLS, peel, dots);
    }
}

/* Run by run, so that later groups find u and v in the nearest cache. The groups are even, to give
 * each enough sums to keep the adders busy. */
static void textbook_step(const step_rows *whole, double *dots)
{
    const matrix c = whole->c;
    const ptrdiff_t peel = rows_to_peel(whole->v, c.rows, c.stride);
    const ptrdiff_t groups = larger((c.cols + STEP_COLS - 1) / STEP_COLS, 1);
    for (ptrdiff_t top = 0; top < c.rows; top += STEP_RUN) {
        step_rows s = *whole;
        s.u += top;
        s.v += top;
        s.pivot = s.pivot != NULL ? s.pivot + top : NULL;
        for (ptrdiff_t g = 0, j = 0; g < groups; g++, j += s.c.cols, s.pivot = NULL) {
            s.c = block(c, top, j, smaller(STEP_RUN, c.rows - top), (c.cols + g) / groups);
            s.weights = whole->weights != NULL ? whole->weights + j : NULL;
            step_any_group(&s, peel, dots + j);
        }
    }
}

#endif
