/* Copies and transposes. */

static void copy(const matrix *from, const matrix *to)
{
    const matrix source = *from;
    const matrix target = *to;
    const ptrdiff_t rows = smaller(source.rows, target.rows);
    for (ptrdiff_t j = 0; j < target.cols; j++) {
        const double *const x = entry(source, 0, j);
        double *const y = entry(target, 0, j);
        ptrdiff_t i = 0;
        for (; i + WIDTH <= rows; i += WIDTH)
            vec_store(y + i, vec_load(x + i));
        for (; i < target.rows; i += WIDTH)
            vec_store_first(y + i, i < rows ? vec_load_first(x + i, rows - i) : vec_zero(),
                            smaller(WIDTH, target.rows - i));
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

/* Row i of to is column first + i of from, or the column that the list names there. */
static void transpose_columns(const matrix *from, const ptrdiff_t *list, ptrdiff_t first,
                              const matrix *to)
{
    const matrix target = *to;
    for (ptrdiff_t j = 0; j < target.rows; j += WIDTH) {
        const ptrdiff_t cols = smaller(WIDTH, target.rows - j);
        const double *columns[WIDTH];
        point_at_columns(columns, *from, list, first + j, cols);
        ptrdiff_t i = 0;
        for (; i + WIDTH <= target.cols; i += WIDTH)
            transpose_tile(columns, i, WIDTH, cols, entry(target, j, i), target.stride);
        if (i < target.cols)
            transpose_tile(columns, i, target.cols - i, cols, entry(target, j, i), target.stride);
    }
}

static void transpose(const matrix *from, const matrix *to)
{
    transpose_columns(from, NULL, 0, to);
}
