/* Back substitution, WIDTH unknowns at a time in registers. */

enum { SOLVE_COLS = 4 };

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

static void solve_upper(const matrix *t, const matrix *x)
{
    ptrdiff_t j = 0;
    for (; j + SOLVE_COLS <= x->cols; j += SOLVE_COLS)
        solve_columns(*t, entry(*x, 0, j), x->stride, SOLVE_COLS);
    UNROLL
    for (ptrdiff_t cols = 1; cols < SOLVE_COLS; cols++)
        if (cols == x->cols - j)
            solve_columns(*t, entry(*x, 0, j), x->stride, cols);
}
