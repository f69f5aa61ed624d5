/* One reflector on a few columns at a time: dot products, then the update while they are cached. */

enum { REFLECT_COLS = 4 };

SPECIALIZED void add_dots(vec dots[], const double *v, const double *a, ptrdiff_t stride,
                          ptrdiff_t cols, ptrdiff_t lanes)
{
    const vec common = vec_load_first(v, lanes);
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        dots[c] = vec_add_product(dots[c], common, vec_load_first(a + c * stride, lanes));
}

/* Loads come before stores: columns shorter than a vector overlap in the processor's eyes. */
SPECIALIZED void subtract_multiples(const vec weights[], const double *v, double *a,
                                    ptrdiff_t stride, ptrdiff_t cols, ptrdiff_t lanes)
{
    const vec common = vec_load_first(v, lanes);
    vec updated[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        updated[c] = vec_sub_product(vec_load_first(a + c * stride, lanes), common, weights[c]);
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        vec_store_first(a + c * stride, updated[c], lanes);
}

/* dots = dots + a'v, lane by lane. */
SPECIALIZED void add_run_of_dots(vec dots[], const double *v, const double *a, ptrdiff_t rows,
                                 ptrdiff_t stride, ptrdiff_t cols)
{
    enum { STEP = 2 * WIDTH };
    vec even[REFLECT_COLS];
    vec odd[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        even[c] = odd[c] = vec_zero();
    ptrdiff_t i = 0;
    for (; i + STEP <= rows; i += STEP) {
        add_dots(even, v + i, a + i, stride, cols, WIDTH);
        add_dots(odd, v + i + WIDTH, a + i + WIDTH, stride, cols, WIDTH);
    }
    if (i + WIDTH <= rows) {
        add_dots(even, v + i, a + i, stride, cols, WIDTH);
        i += WIDTH;
    }
    if (i < rows)
        add_dots(odd, v + i, a + i, stride, cols, rows - i);
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        dots[c] = vec_add(dots[c], vec_add(even[c], odd[c]));
}

SPECIALIZED void reflect_columns(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                                 double *a, ptrdiff_t rows, ptrdiff_t stride, ptrdiff_t cols)
{
    enum { STEP = 2 * RUN_ROWS };
    vec dots[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        dots[c] = vec_zero();
    for (ptrdiff_t i = 0; i < rows; i += STEP)
        add_run_of_dots(dots, v + i, a + i, smaller(STEP, rows - i), stride, cols);

    vec weights[REFLECT_COLS];
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++) {
        const double head = heads[c * heads_stride];
        const vec dot = vec_add(vec_splat(head), vec_sum(dots[c]));
        weights[c] = vec_mul(vec_splat(tau), dot);
        heads[c * heads_stride] = head - vec_scalar(weights[c]);
    }

    ptrdiff_t i = 0;
    for (; i + WIDTH <= rows; i += WIDTH)
        subtract_multiples(weights, v + i, a + i, stride, cols, WIDTH);
    if (i < rows)
        subtract_multiples(weights, v + i, a + i, stride, cols, rows - i);
}

static void reflect(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                    const matrix *body)
{
    const matrix a = *body;
    if (tau == 0.0)
        return;
    ptrdiff_t j = 0;
    for (; j + REFLECT_COLS <= a.cols; j += REFLECT_COLS)
        reflect_columns(tau, v, heads + j * heads_stride, heads_stride, entry(a, 0, j), a.rows,
                        a.stride, REFLECT_COLS);
    UNROLL
    for (ptrdiff_t cols = 1; cols < REFLECT_COLS; cols++)
        if (cols == a.cols - j)
            reflect_columns(tau, v, heads + j * heads_stride, heads_stride, entry(a, 0, j), a.rows,
                            a.stride, cols);
}
