/* a'b as dot products of columns where they lie. */
#ifndef SLICOT_LSQ_DOT_PRODUCTS_H
#define SLICOT_LSQ_DOT_PRODUCTS_H

#include "kernels/loops/copies.h"

_Static_assert(DOT_DEPTH > 0, "a part has a row at least");

SPECIALIZED void store_product(double *c, vec value, ptrdiff_t lanes, product_mode mode)
{
    if (mode == PRODUCT_ADD)
        value = vec_add(vec_load_first(c, lanes), value);
    vec_store_first(c, value, lanes);
}

/* Later parts of the inner dimension add to what the first part assigned. */
static product_mode mode_of_part(product_mode mode, ptrdiff_t start)
{
    return mode == PRODUCT_ASSIGN && start > 0 ? PRODUCT_ADD : mode;
}

/* The columns that meet in a tile. Each of wide has a lane of the results. */
typedef struct {
    const double *wide[WIDTH];
    const double *narrow[DOT_COLS];
} dot_factors;

SPECIALIZED void add_dot_tile(vec dots[DOT_COLS][WIDTH], const dot_factors *f, ptrdiff_t used,
                              ptrdiff_t cols, ptrdiff_t row, ptrdiff_t lanes)
{
    vec right[DOT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++)
        right[j] = vec_load_first(f->narrow[j] + row, lanes);
    UNROLL
    for (ptrdiff_t i = 0; i < used; i++) {
        const vec left = vec_in_register(vec_load_first(f->wide[i] + row, lanes));
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++)
            dots[j][i] = vec_add_product(dots[j][i], left, right[j]);
    }
}

/* sums = the dot products of the tile's first used lanes, from row to end, in runs. */
SPECIALIZED void sum_tile(vec sums[], const dot_factors *f, ptrdiff_t used, ptrdiff_t cols,
                          ptrdiff_t row, ptrdiff_t end)
{
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++)
        sums[j] = vec_zero();
    while (row < end) {
        vec dots[DOT_COLS][WIDTH];
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++) {
            UNROLL
            for (ptrdiff_t i = 0; i < WIDTH; i++)
                dots[j][i] = vec_zero();
        }
        const ptrdiff_t run_end = smaller(row + RUN_ROWS, end);
        for (; row + WIDTH <= run_end; row += WIDTH)
            add_dot_tile(dots, f, used, cols, row, WIDTH);
        if (row < run_end)
            add_dot_tile(dots, f, used, cols, row, few_lanes(run_end - row));
        row = run_end;
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++)
            sums[j] = vec_add(sums[j], vec_sums(dots[j]));
    }
}

/* Stores the lanes along a row of c. */
SPECIALIZED void scatter_product(double *c, ptrdiff_t stride, vec value, ptrdiff_t lanes,
                                 product_mode mode)
{
    double values[WIDTH];
    vec_store(values, value);
    for (ptrdiff_t j = 0; j < lanes; j++)
        c[j * stride] = mode == PRODUCT_ADD ? c[j * stride] + values[j] : values[j];
}

/* The tile of c at (i, j), for DOT_DEPTH rows from start on. Its lanes run down c, or across. */
SPECIALIZED void dot_tile(const product *p, ptrdiff_t start, ptrdiff_t i, ptrdiff_t j, bool across)
{
    const ptrdiff_t lanes = smaller(WIDTH, across ? p->c.cols - j : p->c.rows - i);
    const ptrdiff_t count = smaller(DOT_COLS, across ? p->c.rows - i : p->c.cols - j);
    const product_mode mode = mode_of_part(p->mode, start);
    dot_factors f;
    point_at_columns(f.wide, across ? p->b : p->a, across ? p->b_columns : NULL, across ? j : i,
                     lanes);
    for (ptrdiff_t l = 0; l < DOT_COLS; l++) {
        const ptrdiff_t at = (across ? i : j) + smaller(l, count - 1);
        f.narrow[l] = across ? entry(p->a, 0, at)
                             : entry(p->b, 0, p->b_columns != NULL ? p->b_columns[at] : at);
    }
    vec sums[DOT_COLS];
    UNROLL
    for (ptrdiff_t cols = 1; cols <= DOT_COLS; cols++) {
        UNROLL
        for (ptrdiff_t used = 2; used <= WIDTH; used *= 2)
            if (cols == count && lanes <= used && (used == 2 || lanes > used / 2))
                sum_tile(sums, &f, used, cols, start, smaller(start + DOT_DEPTH, p->b.rows));
    }
    for (ptrdiff_t l = 0; l < count; l++) {
        if (across)
            scatter_product(entry(p->c, i + l, j), p->c.stride, sums[l], lanes, mode);
        else
            store_product(entry(p->c, i, j + l), sums[l], lanes, mode);
    }
}

/* The lanes take the direction that leaves fewer of them idle. Both give the same bits. */
OUT_OF_LINE void multiply_by_dots(const product *p)
{
    const matrix c = p->c;
    const bool across = c.rows * round_up(c.cols, WIDTH) < round_up(c.rows, WIDTH) * c.cols;
    for (ptrdiff_t start = 0; start < p->b.rows; start += DOT_DEPTH)
        for (ptrdiff_t j = 0; j < c.cols; j += across ? WIDTH : DOT_COLS)
            for (ptrdiff_t i = 0; i < c.rows; i += across ? DOT_COLS : WIDTH)
                dot_tile(p, start, i, j, across);
}

#endif
