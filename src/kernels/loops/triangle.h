/* Back substitution, by panels of unknowns. Each entry of x loses its products one by one, the last
 * unknown's first. */
#ifndef SLICOT_LSQ_TRIANGLE_H
#define SLICOT_LSQ_TRIANGLE_H

#include "kernels/vec.h"

enum { PANEL = 32, SOLVE_COLS = 8, TILE_COLS = 6, TALL_VECTORS = WIDTH > 4 ? PANEL / WIDTH : 8 };

_Static_assert(PANEL % (TILE_VECTORS * WIDTH) == 0 && TALL_VECTORS <= TILE_VECTORS * TILE_COLS,
               "the rows above a panel are whole tiles");

/* The triangle at (top, top), for WIDTH columns. Transposed, they share each division. */
SPECIALIZED void solve_square(matrix t, ptrdiff_t top, vec rest[WIDTH], double *x, ptrdiff_t stride)
{
    vec_transpose(rest);
    UNROLL
    for (ptrdiff_t k = WIDTH - 1; k >= 0; k--) {
        const double *const column = entry(t, top, top + k);
        rest[k] = vec_div(rest[k], vec_splat(column[k]));
        UNROLL
        for (ptrdiff_t i = 0; i < k; i++)
            rest[i] = vec_sub_product(rest[i], vec_splat(column[i]), rest[k]);
    }
    vec_transpose(rest);
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        vec_store(x + top + c * stride, rest[c]);
}

/* Solves for rows top..top+lanes-1 of x, all later rows being known. It divides, because the
 * reciprocal of a tiny pivot may overflow. */
SPECIALIZED void solve_rows(matrix t, ptrdiff_t top, ptrdiff_t lanes, double *x, ptrdiff_t stride,
                            ptrdiff_t cols)
{
    vec rest[SOLVE_COLS];
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        rest[c] = vec_load_first(x + top + c * stride, lanes);
    for (ptrdiff_t j = t.cols - 1; j >= top + lanes; j--) {
        const vec column = vec_load(entry(t, top, j));
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++)
            rest[c] = vec_sub_product(rest[c], column, vec_splat(x[j + c * stride]));
    }
    if (cols == SOLVE_COLS && lanes == WIDTH) {
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c += WIDTH)
            solve_square(t, top, rest + c, x + c * stride, stride);
        return;
    }
    UNROLL
    for (ptrdiff_t lane = WIDTH - 1; lane >= 0; lane--) {
        if (lane >= lanes)
            continue;
        const double *const column = entry(t, top, top + lane);
        const vec above = lane > 0 ? vec_load_first(column, lane) : vec_zero();
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++) {
            const double unknown = vec_scalar(vec_lane(rest[c], lane)) / column[lane];
            x[top + lane + c * stride] = unknown;
            rest[c] = vec_sub_product(rest[c], above, vec_splat(unknown));
        }
    }
}

SPECIALIZED void solve_columns(matrix t, double *x, ptrdiff_t stride, ptrdiff_t cols)
{
    for (ptrdiff_t top = round_up(t.cols, WIDTH) - WIDTH; top >= 0; top -= WIDTH)
        solve_rows(t, top, smaller(WIDTH, t.cols - top), x, stride, cols);
}

static void solve_panel(const matrix *t, const matrix *x)
{
    ptrdiff_t j = 0;
    for (; j + SOLVE_COLS <= x->cols; j += SOLVE_COLS)
        solve_columns(*t, entry(*x, 0, j), x->stride, SOLVE_COLS);
    UNROLL
    for (ptrdiff_t cols = SOLVE_COLS / 2; cols > 0; cols /= 2) {
        if (j + cols <= x->cols) {
            solve_columns(*t, entry(*x, 0, j), x->stride, cols);
            j += cols;
        }
    }
}

/* A tile of x, so many vectors from row top on, loses the products of t's columns with the
 * unknowns from row first on. */
SPECIALIZED void subtract_tile(matrix t, ptrdiff_t first, ptrdiff_t top, double *x,
                               ptrdiff_t stride, ptrdiff_t vectors, ptrdiff_t cols)
{
    vec rest[TILE_COLS][TALL_VECTORS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < vectors; i++)
            rest[j][i] = vec_load(x + top + i * WIDTH + j * stride);
    }
    for (ptrdiff_t k = t.cols - 1; k >= first; k--) {
        vec column[TALL_VECTORS];
        UNROLL
        for (ptrdiff_t i = 0; i < vectors; i++)
            column[i] = vec_load(entry(t, top + i * WIDTH, k));
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++) {
            const vec unknown = vec_splat(x[k + j * stride]);
            UNROLL
            for (ptrdiff_t i = 0; i < vectors; i++)
                rest[j][i] = vec_sub_product(rest[j][i], column[i], unknown);
        }
    }
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < vectors; i++)
            vec_store(x + top + i * WIDTH + j * stride, rest[j][i]);
    }
}

/* x(:first, :) = x(:first, :) - t(:first, first:) x(first:, :) */
OUT_OF_LINE void subtract_panel(const matrix *triangle, ptrdiff_t first, const matrix *sides)
{
    const matrix t = *triangle;
    const matrix x = *sides;
    ptrdiff_t j = 0;
    for (; j + TILE_COLS <= x.cols; j += TILE_COLS)
        for (ptrdiff_t top = 0; top < first; top += (ptrdiff_t)TILE_VECTORS * WIDTH)
            subtract_tile(t, first, top, entry(x, 0, j), x.stride, TILE_VECTORS, TILE_COLS);
    for (; j < x.cols; j++)
        for (ptrdiff_t top = 0; top < first; top += (ptrdiff_t)TALL_VECTORS * WIDTH)
            subtract_tile(t, first, top, entry(x, 0, j), x.stride, TALL_VECTORS, 1);
}

static void solve_upper(const matrix *t, const matrix *x)
{
    for (ptrdiff_t end = t->rows; end > 0;) {
        const ptrdiff_t first = (end - 1) / PANEL * PANEL;
        const matrix diagonal = block(*t, first, first, end - first, end - first);
        const matrix unknowns = block(*x, first, 0, end - first, x->cols);
        solve_panel(&diagonal, &unknowns);
        if (first > 0)
            subtract_panel(&(matrix){t->data, end, end, t->stride}, first, x);
        end = first;
    }
}

#endif
