/* Copies and transposes. */
#ifndef SLICOT_LSQ_COPIES_H
#define SLICOT_LSQ_COPIES_H

#include "kernels/vec.h"

static void copy(const matrix *from, const matrix *to)
{
    const matrix source = *from;
    const matrix target = *to;
    const ptrdiff_t rows = smaller(source.rows, target.rows);
    const ptrdiff_t whole = rows & -(ptrdiff_t)WIDTH;
    for (ptrdiff_t j = 0; j < target.cols && whole > 0; j++)
        for (ptrdiff_t i = 0; i < whole; i += WIDTH)
            vec_store(entry(target, i, j), vec_load(entry(source, i, j)));
    for (ptrdiff_t i = whole; i < target.rows; i += WIDTH) {
        const ptrdiff_t lanes = smaller(WIDTH, target.rows - i);
        for (ptrdiff_t j = 0; j < target.cols; j++)
            vec_store_first(entry(target, i, j),
                            i < rows ? vec_load_first(entry(source, i, j), rows - i) : vec_zero(),
                            lanes);
    }
}

/* Columns first.. of a, or those listed from there on; the last of count repeats up to WIDTH. */
SPECIALIZED void point_at_columns(const double *columns[WIDTH], matrix a, const ptrdiff_t *list,
                                  ptrdiff_t first, ptrdiff_t count)
{
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++) {
        const ptrdiff_t j = first + smaller(c, count - 1);
        columns[c] = entry(a, 0, list != NULL ? list[j] : j);
    }
}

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
        point_at_columns(columns, *from, NULL, j, cols);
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
