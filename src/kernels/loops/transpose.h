/* Transposed copies. */
#ifndef SLICOT_LSQ_TRANSPOSE_H
#define SLICOT_LSQ_TRANSPOSE_H

#include "kernels/vec.h"

SPECIALIZED void transpose_tile(const double *const columns[WIDTH], ptrdiff_t row, ptrdiff_t rows,
                                ptrdiff_t cols, double *to, ptrdiff_t stride)
{
    vec tile[WIDTH];
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        tile[c] = vec_load_first(columns[c] + row, rows);
    vec_transpose(tile);
    UNROLL
    for (ptrdiff_t r = 0; r < WIDTH; r++)
        if (r < rows)
            vec_store_first(to + r * stride, tile[r], cols);
}

static void transpose_by_tiles(const matrix *from, const matrix *to)
{
    const matrix target = *to;
    for (ptrdiff_t j = 0; j < target.rows; j += WIDTH) {
        const ptrdiff_t cols = smaller(WIDTH, target.rows - j);
        const double *columns[WIDTH];
        UNROLL
        for (ptrdiff_t c = 0; c < WIDTH; c++) /* the last one repeats */
            columns[c] = entry(*from, 0, j + smaller(c, cols - 1));
        ptrdiff_t i = 0;
        for (; i + WIDTH <= target.cols; i += WIDTH)
            transpose_tile(columns, i, WIDTH, cols, entry(target, j, i), target.stride);
        if (i < target.cols)
            transpose_tile(columns, i, target.cols - i, cols, entry(target, j, i), target.stride);
    }
}

/* Where one side has so few entries that a tile would be mostly empty. */
SPECIALIZED void transpose_thin(matrix from, matrix to, ptrdiff_t few)
{
    const bool is_flat = to.rows < to.cols;
    const ptrdiff_t from_steps[] = {from.stride, 1};
    const ptrdiff_t to_steps[] = {1, to.stride};
    for (ptrdiff_t i = 0; i < larger(to.rows, to.cols); i++) {
        UNROLL
        for (ptrdiff_t j = 0; j < few; j++)
            to.data[i * to_steps[is_flat] + j * to_steps[!is_flat]] =
                from.data[i * from_steps[is_flat] + j * from_steps[!is_flat]];
    }
}

static void transpose(const matrix *from, const matrix *to)
{
    const ptrdiff_t few = smaller(to->rows, to->cols);
    if (few == 1)
        transpose_thin(*from, *to, 1);
    else if (few == 2 && WIDTH > 4)
        transpose_thin(*from, *to, 2);
    else if (few == 3 && WIDTH > 4)
        transpose_thin(*from, *to, 3);
    else
        transpose_by_tiles(from, to);
}

#endif
