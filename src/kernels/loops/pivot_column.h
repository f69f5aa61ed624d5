/* A block's next pivot: one pass swaps it in, updates it, and takes its dot products. */
#ifndef SLICOT_LSQ_PIVOT_COLUMN_H
#define SLICOT_LSQ_PIVOT_COLUMN_H

#include "kernels/loops/narrow_block.h"

SPECIALIZED void pivot_lanes(matrix panel, ptrdiff_t k, double *c, const vec weights[], vec sums[],
                             ptrdiff_t row, ptrdiff_t lanes)
{
    const vec displaced = vec_load_first(entry(panel, row, k), lanes);
    vec x = vec_load_first(c + row, lanes);
    vec v[MAX_SUMS];
    UNROLL
    for (ptrdiff_t j = 0; j < k; j++) {
        v[j] = vec_in_register(vec_load_first(entry(panel, row, j), lanes));
        x = vec_sub_product(x, v[j], weights[j]);
    }
    vec_store_first(c + row, displaced, lanes);
    vec_store_first(entry(panel, row, k), x, lanes);
    UNROLL
    for (ptrdiff_t j = 0; j < k; j++)
        sums[j] = vec_add_product(sums[j], v[j], x);
    sums[k] = vec_add_product(sums[k], x, x);
}

SPECIALIZED void pivot_rows(matrix panel, ptrdiff_t k, double *c, const double *w, double *dots)
{
    vec weights[MAX_SUMS];
    vec totals[MAX_SUMS];
    UNROLL
    for (ptrdiff_t j = 0; j <= k; j++) {
        weights[j] = j < k ? vec_splat(w[j]) : vec_zero();
        totals[j] = vec_zero();
    }
    for (ptrdiff_t start = 0; start < panel.rows; start += RUN_ROWS) {
        const ptrdiff_t end = smaller(start + RUN_ROWS, panel.rows);
        vec sums[MAX_SUMS];
        UNROLL
        for (ptrdiff_t j = 0; j <= k; j++)
            sums[j] = vec_zero();
        ptrdiff_t row = start;
        for (; row + WIDTH <= end; row += WIDTH)
            pivot_lanes(panel, k, c, weights, sums, row, WIDTH);
        if (row < end)
            pivot_lanes(panel, k, c, weights, sums, row, few_lanes(end - row));
        UNROLL
        for (ptrdiff_t j = 0; j <= k; j++)
            totals[j] = vec_add(totals[j], sums[j]);
    }
    UNROLL
    for (ptrdiff_t j = 0; j <= k; j++)
        dots[j] = vec_scalar(vec_sum(totals[j]));
}

/* In a narrow block, V's entries stay in registers. */
static void update_pivot(const matrix *panel, double *c, const double *weights, double *dots)
{
    UNROLL
    for (ptrdiff_t k = 0; k < NARROW_WIDTH; k++)
        if (k == panel->cols - 1)
            pivot_rows(*panel, k, c, weights, dots);
    if (panel->cols > NARROW_WIDTH)
        pivot_rows(*panel, smaller(panel->cols, MAX_SUMS) - 1, c, weights, dots);
}

#endif
