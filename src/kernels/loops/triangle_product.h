/* x t for an upper triangular t, in place, on the register tiles of the products. */

enum { TRIANGLE_COLS = 4 };

/* The tile's columns of x from first on, from a copy of their rows. */
SPECIALIZED void triangle_tile(double *x, ptrdiff_t stride, const double *copied, matrix t,
                               ptrdiff_t first, tile_shape s)
{
    vec sums[TRIANGLE_COLS * TILE_VECTORS];
    const double *columns[TRIANGLE_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < s.cols; j++)
        columns[j] = entry(t, 0, first + j);
    clear_tile(sums, s);
    prefetch_tile(x + first * stride, 2 * (ptrdiff_t)TILE_ROWS, stride, s);
    for (ptrdiff_t k = 0; k < first + s.cols; k++)
        add_term(sums, s, (tile_factors){copied, TILE_ROWS, columns, 1}, k);
    store_tile(sums, s, x + first * stride, stride, PRODUCT_ASSIGN);
}

SPECIALIZED void triangle_rows(double *x, ptrdiff_t stride, matrix t, ptrdiff_t vectors,
                               ptrdiff_t lanes)
{
    _Alignas(vec) double copied[MAX_ORDER * TILE_ROWS];
    for (ptrdiff_t k = 0; k < t.cols; k++) {
        UNROLL
        for (ptrdiff_t i = 0; i < vectors; i++)
            vec_store(copied + k * TILE_ROWS + i * WIDTH,
                      vec_load_first(x + k * stride + i * WIDTH, lanes));
    }
    ptrdiff_t j = 0;
    for (; j + TRIANGLE_COLS <= t.cols; j += TRIANGLE_COLS)
        triangle_tile(x, stride, copied, t, j, (tile_shape){vectors, lanes, TRIANGLE_COLS, false});
    for (; j < t.cols; j++)
        triangle_tile(x, stride, copied, t, j, (tile_shape){vectors, lanes, 1, false});
}

static void multiply_by_upper(const matrix *x, const matrix *t)
{
    ptrdiff_t i = 0;
    for (; i + TILE_ROWS <= x->rows; i += TILE_ROWS)
        triangle_rows(x->data + i, x->stride, *t, TILE_VECTORS, WIDTH);
    for (; i < x->rows; i += WIDTH)
        triangle_rows(x->data + i, x->stride, *t, 1, smaller(WIDTH, x->rows - i));
}
