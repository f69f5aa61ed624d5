#include "solver/factored.h"

#include "householder/factors.h"
#include "householder/reflector.h"
#include "qr/permutation.h"
#include "solver/row_marks.h"
#include "solver/scaling.h"

static void lay_out_column(void *column, arena *memory, ptrdiff_t rows)
{
    *(double **)column = arena_vector(memory, rows);
}

/* Apart, so that only this path has the marks on its stack. */
OUT_OF_LINE void permute_in_place(const integer *jpvt, const matrix *x)
{
    permute_rows_by_cycles(jpvt, *x);
}

static void permute_solution(resources *with, const integer *jpvt, matrix x)
{
    double *work = NULL;
    if (scratch_acquire(&with->scratch, lay_out_column, &work, x.rows, x.rows))
        permute_rows(jpvt, x, work);
    else
        permute_in_place(jpvt, &x);
    scratch_release(&with->scratch);
}

/* Short columns take scalar loops, which need less stack than the kernels. */
static bool is_short(const matrix *b)
{
    return b->rows <= LINE;
}

static void find_norms(const resources *with, matrix b, double *norms)
{
    if (is_short(&b)) {
        for (ptrdiff_t j = 0; j < b.cols; j++)
            norms[j] = slicot_lsq_norm_at_any_scale(block(b, 0, j, b.rows, 1));
    } else {
        with->kernels->column_squares(&b, norms);
        slicot_lsq_norms_from_squares(b, norms);
    }
}

/* Reflectors past the rank would change neither X nor the residuals' norms. */
static void solve_in_range(resources *with, const factored_problem *p, const matrix *b,
                           double *residuals)
{
    const matrix r = top_rows(p->a, p->rank);
    const matrix x = top_rows(*b, r.cols);
    slicot_lsq_apply_qt(with, &(matrix){p->a.data, p->a.rows, p->rank, p->a.stride}, p->q_tau, b);
    if (residuals != NULL)
        find_norms(with, trailing(*b, p->rank, 0), residuals);
    clear_matrix(trailing(x, p->rank, 0));
    if (p->rank == 0)
        return;
    slicot_lsq_back_substitute(with, &r, &x);
    if (p->rank < r.cols)
        slicot_lsq_apply_zt(with, &r, p->z_tau, &x);
    permute_solution(with, p->jpvt, x);
}

/* The columns from first to end. */
static void solve_at_scale(resources *with, const factored_problem *p, span cols, scaling s)
{
    const matrix b = block(p->b, 0, cols.first, p->b.rows, cols.end - cols.first);
    double *const residuals = p->residuals != NULL ? p->residuals + cols.first : NULL;
    rescale(b, WHOLE_MATRIX, s);
    solve_in_range(with, p, &b, residuals);
    rescale(top_rows(b, p->a.cols), WHOLE_MATRIX, inverse(s));
    if (residuals != NULL)
        rescale(column_vector(residuals, b.cols), WHOLE_MATRIX, inverse(s));
}

/* Scaling up costs no digit, so the largest factor serves all columns that are too small. */
OUT_OF_LINE scaling column_scaling(matrix column)
{
    const scaling s = right_sides_scaling(&column);
    return s.to == SAFE_LOW ? (scaling){DBL_TRUE_MIN, SAFE_LOW} : s;
}

/* Each column gets the scaling that it needs. Neighbours that need the same are solved together. */
void slicot_lsq_solve_from_factors(engine_call *call, void *problem)
{
    enum { SURVEYED = 4 * LINE };
    resources *const with = call->with;
    const factored_problem *const p = problem;
    const matrix b = p->b;
    const bool has_squares = !is_short(&b) || b.cols > LINE;
    double squares[SURVEYED];
    scaling current = NO_SCALING;
    ptrdiff_t first = 0;
    for (ptrdiff_t j = 0; j < b.cols && p->rank > 0; j++) {
        if (j % SURVEYED == 0 && has_squares)
            with->kernels->column_squares(
                &(matrix){entry(b, 0, j), b.rows, smaller(SURVEYED, b.cols - j), b.stride},
                squares);
        const matrix column = block(b, 0, j, b.rows, 1);
        const bool is_in_range = has_squares ? squares_are_accurate(squares[j % SURVEYED])
                                             : is_ordinary(largest_entry(column, WHOLE_MATRIX));
        const scaling s = is_in_range ? NO_SCALING : column_scaling(column);
        if (s.from != current.from && j > first) {
            solve_at_scale(with, p, (span){first, j}, current);
            first = j;
        }
        current = s;
    }
    solve_at_scale(with, p, (span){first, b.cols}, current);
}
