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

static void transpose(const matrix *from, const matrix *to)
{
    if (to->rows == 1 || to->cols == 1) { /* a tile would be nearly empty */
        const ptrdiff_t from_step = to->cols == 1 ? from->stride : 1;
        const ptrdiff_t to_step = to->cols == 1 ? 1 : to->stride;
        for (ptrdiff_t i = 0; i < to->rows * to->cols; i++)
            to->data[i * to_step] = from->data[i * from_step];
        return;
    }
    transpose_by_tiles(from, to);
}

#endif
