/* x inv(t) by substitution, on the register tiles of the products. */

enum { QUOTIENT_COLS = 4 };

/* Finishes the tile's columns of x from first on, the earlier ones being known. */
SPECIALIZED void quotient_tile(double *x, ptrdiff_t stride, matrix t, const double *reciprocals,
                               ptrdiff_t first, tile_shape s)
{
    vec sums[QUOTIENT_COLS * TILE_VECTORS];
    UNROLL
    for (ptrdiff_t j = 0; j < s.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < s.vectors; i++) {
            sums[i + j * s.vectors] = vec_zero();
            if (i * WIDTH % LINE == 0)
                prefetch(x, (first + j) * stride + (i + 2 * s.vectors) * WIDTH);
        }
    }
    for (ptrdiff_t k = 0; k < first; k++)
        add_outer_product(sums, s, x + k * stride, entry(t, k, first), t.stride);

    UNROLL
    for (ptrdiff_t j = 0; j < s.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < s.vectors; i++) {
            double *const place = x + i * WIDTH + (first + j) * stride;
            const vec rest = vec_sub(vec_load_first(place, s.lanes), sums[i + j * s.vectors]);
            const vec known = vec_mul(rest, vec_splat(reciprocals[first + j]));
            vec_store_first(place, known, s.lanes);
            UNROLL
            for (ptrdiff_t l = 1; l < s.cols; l++)
                if (l > j)
                    sums[i + l * s.vectors] = vec_add_product(
                        sums[i + l * s.vectors], known, vec_splat(*entry(t, first + j, first + l)));
        }
    }
}

SPECIALIZED void quotient_rows(double *x, ptrdiff_t stride, matrix t, const double *reciprocals,
                               ptrdiff_t vectors, ptrdiff_t lanes)
{
    ptrdiff_t j = 0;
    for (; j + QUOTIENT_COLS <= t.cols; j += QUOTIENT_COLS)
        quotient_tile(x, stride, t, reciprocals, j,
                      (tile_shape){vectors, lanes, QUOTIENT_COLS, false});
    for (; j < t.cols; j++)
        quotient_tile(x, stride, t, reciprocals, j, (tile_shape){vectors, lanes, 1, false});
}

static void divide_by_upper(const matrix *x, const matrix *t)
{
    double reciprocals[MAX_ORDER] = {0.0};
    for (ptrdiff_t j = 0; j < t->cols; j++)
        reciprocals[j] = 1.0 / *entry(*t, j, j);
    ptrdiff_t i = 0;
    for (; i + TILE_ROWS <= x->rows; i += TILE_ROWS)
        quotient_rows(x->data + i, x->stride, *t, reciprocals, TILE_VECTORS, WIDTH);
    for (; i < x->rows; i += WIDTH)
        quotient_rows(x->data + i, x->stride, *t, reciprocals, 1, smaller(WIDTH, x->rows - i));
}
