/* a'b as dot products of columns where they lie. */

/* DOT_DEPTH rows of a, which is narrow, stay in cache while b passes. */
enum { DOT_DEPTH = 1024 };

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

/* The columns that meet in a tile. */
typedef struct {
    const double *a[WIDTH];
    const double *b[DOT_COLS];
} dot_factors;

SPECIALIZED void add_dot_tile(vec dots[DOT_COLS][WIDTH], const dot_factors *f, ptrdiff_t cols,
                              ptrdiff_t row, ptrdiff_t lanes)
{
    vec right[DOT_COLS];
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j++)
        right[j] = vec_load_first(f->b[j] + row, lanes);
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH; i++) {
        const vec left = vec_in_register(vec_load_first(f->a[i] + row, lanes));
        UNROLL
        for (ptrdiff_t j = 0; j < cols; j++)
            dots[j][i] = vec_add_product(dots[j][i], left, right[j]);
    }
}

/* Rows row to end of the sums. c has at most WIDTH rows. */
SPECIALIZED void dot_run(matrix c, product_mode mode, const dot_factors *f, ptrdiff_t row,
                         ptrdiff_t end)
{
    vec dots[DOT_COLS][WIDTH];
    UNROLL
    for (ptrdiff_t j = 0; j < c.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < WIDTH; i++)
            dots[j][i] = vec_zero();
    }
    for (; row + WIDTH <= end; row += WIDTH)
        add_dot_tile(dots, f, c.cols, row, WIDTH);
    if (row < end)
        add_dot_tile(dots, f, c.cols, row, end - row);
    UNROLL
    for (ptrdiff_t j = 0; j < c.cols; j++)
        store_product(entry(c, 0, j), vec_sums(dots[j]), c.rows, mode);
}

/* The tile of c at (i, j), for DOT_DEPTH rows from start on. */
static void dot_tile(const product *p, ptrdiff_t start, ptrdiff_t i, ptrdiff_t j)
{
    const ptrdiff_t rows = smaller(WIDTH, p->c.rows - i);
    const ptrdiff_t end = smaller(start + DOT_DEPTH, p->b.rows);
    dot_factors f;
    point_at_columns(f.a, p->a, p->a_columns, i, rows);
    UNROLL
    for (ptrdiff_t cols = 1; cols <= DOT_COLS; cols++) {
        if (cols != smaller(DOT_COLS, p->c.cols - j))
            continue;
        UNROLL
        for (ptrdiff_t l = 0; l < cols; l++)
            f.b[l] = entry(p->b, 0, p->b_columns != NULL ? p->b_columns[j + l] : j + l);
        const matrix c = {entry(p->c, i, j), rows, cols, p->c.stride};
        for (ptrdiff_t row = start; row < end; row += RUN_ROWS)
            dot_run(c, mode_of_part(p->mode, row), &f, row, smaller(row + RUN_ROWS, end));
    }
}

static void multiply_by_dots(const product *p)
{
    for (ptrdiff_t start = 0; start < p->b.rows; start += DOT_DEPTH)
        for (ptrdiff_t j = 0; j < p->c.cols; j += DOT_COLS)
            for (ptrdiff_t i = 0; i < p->c.rows; i += WIDTH)
                dot_tile(p, start, i, j);
}
