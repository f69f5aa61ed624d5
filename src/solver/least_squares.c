#include "solver/least_squares.h"

#include "qr/permutation.h"
#include "solver/minimum_norm.h"

#include <math.h>

static ptrdiff_t diagonal_length(const least_squares *p)
{
    return smaller(p->a.rows, p->a.cols);
}

/* For a matrix that is empty, zero or not finite: Q = I and rank 0. */
static void skip_factorization(least_squares *p, double sval)
{
    p->found = (rank_estimate){0, {sval, sval, sval}};
    set_zero(p->work.data, diagonal_length(p));
    if (p->test.kind == FULL_QR)
        put_initial_columns_first(p->jpvt, p->a.cols);
    else
        set_identity(p->jpvt, p->a.cols);
}

/* Finds the first norms. That pass also shows that an ordinary matrix needs no scaling, and then 1
 * stands for the largest entry, which is returned. */
static double survey(engine_run *run, qr_problem *qr)
{
    if (qr->a.rows == 0 || qr->a.cols == 0)
        return 0.0;
    run->engine->survey(run, qr);
    return squares_are_accurate(qr->largest_squares)
               ? 1.0
               : slicot_lsq_largest_entry(qr->a, WHOLE_MATRIX);
}

static void scale(const engine_run *run, qr_problem *qr, double largest, problem_scaling *s)
{
    if (!squares_are_accurate(qr->largest_squares)) {
        s->a = slicot_lsq_scaling_into_range(largest);
        rescale(qr->a, WHOLE_MATRIX, s->a);
        qr->test.svlmax = slicot_lsq_scaled_bound(qr->test.svlmax, s->a);
    }
    if (!squares_are_accurate(run->kernels->column_squares(&qr->b, NULL))) {
        s->b = slicot_lsq_right_sides_scaling(&qr->b);
        rescale(qr->b, WHOLE_MATRIX, s->b);
    }
}

/* T11, Z and X, in the caller's units. */
static void solve(engine_run *run, least_squares *p, problem_scaling s)
{
    const ptrdiff_t mn = diagonal_length(p);
    const triangular_problem rest = {.r = top_rows(p->a, p->found.rank),
                                     .tau = p->work.data + mn,
                                     .jpvt = p->jpvt,
                                     .x = top_rows(p->b, p->a.cols),
                                     .y = p->y,
                                     .scaling = s,
                                     .undoes_b_first = true,
                                     .work = workspace_after(p->work, 2 * mn)};
    if (p->found.rank == p->a.cols)
        set_zero(rest.tau, p->found.rank);
    const double best = 2.0 * (double)mn + slicot_lsq_solve_triangular_problem(run, &rest);
    p->best_work = best > p->best_work ? best : p->best_work;
}

/* Returns the rest to the caller's units: R22, the residuals and sval. */
static void unscale(least_squares *p, problem_scaling s)
{
    if (!is_scaled(s.a) && !is_scaled(s.b))
        return;
    const matrix_part r22_part = p->test.kind == FULL_QR ? UPPER_PART : WHOLE_MATRIX;
    rescale(trailing(p->a, p->found.rank, p->found.rank), r22_part, inverse(s.a));
    rescale(column_vector(p->found.sval, 3), WHOLE_MATRIX, inverse(s.a));
    rescale(trailing(p->b, p->a.cols, 0), WHOLE_MATRIX, inverse(s.b));
}

bool slicot_lsq_least_squares(engine_run *run, least_squares *p)
{
    const ptrdiff_t mn = diagonal_length(p);
    qr_problem qr = {.test = p->test,
                     .a = p->a,
                     .b = p->b,
                     .jpvt = p->jpvt,
                     .tau = p->work.data,
                     .work = workspace_after(p->work, mn)};
    problem_scaling s = {NO_SCALING, NO_SCALING};
    p->best_work = 0.0;
    const double largest = survey(run, &qr);
    if (isinf(largest) || isnan(p->test.rcond) || isnan(p->test.svlmax)) {
        skip_factorization(p, (double)NAN);
        return false;
    }
    if (largest == 0.0) {
        skip_factorization(p, 0.0);
        for (ptrdiff_t j = 0; j < p->b.cols && mn > 0; j++)
            set_zero(entry(p->b, 0, j), p->b.rows);
        solve(run, p, s);
        return true;
    }

    scale(run, &qr, largest, &s);
    p->best_work = (double)mn + run->engine->factor(run, &qr, &p->found);
    solve(run, p, s);
    unscale(p, s);
    return true;
}

double slicot_lsq_query_least_squares(const least_squares *p)
{
    const ptrdiff_t mn = diagonal_length(p);
    if (p->test.kind == TRUNCATED_QR || mn == 0)
        return 0.0;
    double to_solve =
        slicot_lsq_query_triangular_problem(top_rows(p->a, mn), top_rows(p->b, p->a.cols));
    if (p->b.cols > 0) {
        const matrix q = {p->a.data, p->a.rows, mn, p->a.stride};
        to_solve = fmax(to_solve, lapack_apply_qt(q, NULL, p->b, WORKSPACE_QUERY));
    }
    return (double)mn +
           fmax(lapack_geqp3(p->a, NULL, NULL, WORKSPACE_QUERY), (double)mn + to_solve);
}
