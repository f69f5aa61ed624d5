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

OUT_OF_LINE void solve_each_at_its_scale(resources *with, const factored_problem *p)
{
    for (ptrdiff_t j = 0; j < p->b.cols; j++) {
        const matrix b = {entry(p->b, 0, j), p->b.rows, 1, p->b.stride};
        const scaling s = right_sides_scaling(&b);
        double residual = 0.0;
        rescale(b, WHOLE_MATRIX, s);
        solve_in_range(with, p, &b, p->residuals != NULL ? &residual : NULL);
        rescale(top_rows(b, p->a.cols), WHOLE_MATRIX, inverse(s));
        rescale(column_vector(&residual, 1), WHOLE_MATRIX, inverse(s));
        if (p->residuals != NULL)
            p->residuals[j] = residual;
    }
}

void slicot_lsq_solve_from_factors(engine_call *call, void *problem)
{
    resources *const with = call->with;
    const factored_problem *const p = problem;
    const bool is_in_range =
        p->rank == 0 ||
        (is_short(&p->b) ? is_ordinary(largest_entry(p->b, WHOLE_MATRIX))
                         : squares_are_accurate(with->kernels->column_squares(&p->b, NULL)));
    if (is_in_range)
        solve_in_range(with, p, &p->b, p->residuals);
    else
        solve_each_at_its_scale(with, p);
}
