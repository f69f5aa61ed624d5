/* a'b for a narrow b, as dot products of columns where they lie. */

/* DOT_DEPTH rows of both factors stay in cache while every tile passes over them. */
enum { DOT_COLS = 3, DOT_DEPTH = RUN_ROWS };

SPECIALIZED void store_product(double *c, vec value, ptrdiff_t lanes, product_mode mode)
{
    if (mode == PRODUCT_ADD)
        value = vec_add(vec_load_first(c, lanes), value);
    else if (mode == PRODUCT_SUBTRACT)
        value = vec_sub(vec_load_first(c, lanes), value);
    vec_store_first(c, value, lanes);
}

/* Later parts of the inner dimension add to what the first part assigned. */
static product_mode mode_of_part(product_mode mode, ptrdiff_t start)
{
    return mode == PRODUCT_ASSIGN && start > 0 ? PRODUCT_ADD : mode;
}

SPECIALIZED void add_dot_tile(vec dots[DOT_COLS][WIDTH], const double *const a[WIDTH], matrix b,
                              ptrdiff_t row, ptrdiff_t lanes)
{
    vec right[DOT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < b.cols; j++)
        right[j] = vec_load_first(entry(b, row, j), lanes);
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH; i++) {
        const vec left = vec_in_register(vec_load_first(a[i] + row, lanes));
        UNROLL
        for (ptrdiff_t j = 0; j < b.cols; j++)
            dots[j][i] = vec_add_product(dots[j][i], left, right[j]);
    }
}

/* c has at most WIDTH rows and b.cols columns. */
SPECIALIZED void dot_tile(matrix c, product_mode mode, const double *const a[WIDTH], matrix b)
{
    vec dots[DOT_COLS][WIDTH];
    UNROLL
    for (ptrdiff_t j = 0; j < b.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < WIDTH; i++)
            dots[j][i] = vec_zero();
    }
    ptrdiff_t row = 0;
    for (; row + WIDTH <= b.rows; row += WIDTH)
        add_dot_tile(dots, a, b, row, WIDTH);
    if (row < b.rows)
        add_dot_tile(dots, a, b, row, b.rows - row);
    UNROLL
    for (ptrdiff_t j = 0; j < b.cols; j++)
        store_product(entry(c, 0, j), vec_sums(dots[j]), c.rows, mode);
}

static void multiply_by_dots(const product *p)
{
    for (ptrdiff_t start = 0; start < p->b.rows; start += DOT_DEPTH) {
        const ptrdiff_t depth = smaller(DOT_DEPTH, p->b.rows - start);
        const product_mode mode = mode_of_part(p->mode, start);
        for (ptrdiff_t i = 0; i < p->c.rows; i += WIDTH) {
            const ptrdiff_t rows = smaller(WIDTH, p->c.rows - i);
            const double *a[WIDTH];
            point_at_columns(a, trailing(p->a, start, 0), p->a_columns, i, rows);
            for (ptrdiff_t j = 0; j < p->c.cols; j += DOT_COLS) {
                UNROLL
                for (ptrdiff_t cols = 1; cols <= DOT_COLS; cols++)
                    if (cols == smaller(DOT_COLS, p->c.cols - j))
                        dot_tile(block(p->c, i, j, rows, cols), mode, a,
                                 block(p->b, start, j, depth, cols));
            }
        }
    }
}
