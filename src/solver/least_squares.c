#include "solver/least_squares.h"

#include "qr/permutation.h"
#include "solver/minimum_norm.h"

#include <math.h>

static ptrdiff_t diagonal_length(const least_squares *p)
{
    return smaller(p->qr.a.rows, p->qr.a.cols);
}

/* For a matrix that is empty, zero or not finite: Q = I and rank 0. */
static void skip_factorization(least_squares *p, double sval)
{
    set_rank_zero(&p->qr.found, sval);
    set_zero(p->work.data, diagonal_length(p));
    if (p->qr.test.kind == FULL_QR)
        put_initial_columns_first(p->qr.jpvt, p->qr.a.cols);
    else
        set_identity(p->qr.jpvt, p->qr.a.cols);
}

/* Returns qr->largest, or 0 for an empty A. */
static double survey(engine_run *run, qr_problem *qr)
{
    if (qr->a.rows == 0 || qr->a.cols == 0)
        return 0.0;
    run->engine->survey(run, qr);
    return qr->largest;
}

static void scale(qr_problem *qr, problem_scaling *s)
{
    if (!is_ordinary(qr->largest)) {
        s->a = slicot_lsq_scaling_into_range(qr->largest);
        rescale(qr->a, WHOLE_MATRIX, s->a);
        qr->test.svlmax = slicot_lsq_scaled_bound(qr->test.svlmax, s->a);
        qr->largest = is_scaled(s->a) ? s->a.to : qr->largest;
    }
    if (!qr->is_b_ordinary) {
        s->b = slicot_lsq_right_sides_scaling(&qr->b);
        rescale(qr->b, WHOLE_MATRIX, s->b);
    }
}

/* T11, Z and X, in the caller's units. */
static void solve(engine_run *run, least_squares *p, const problem_scaling *s)
{
    const ptrdiff_t mn = diagonal_length(p);
    const triangular_problem rest = {.r = top_rows(p->qr.a, p->qr.found.rank),
                                     .tau = p->work.data + mn,
                                     .jpvt = p->qr.jpvt,
                                     .x = top_rows(p->qr.b, p->qr.a.cols),
                                     .y = p->y,
                                     .scaling = s,
                                     .undoes_b_first = true,
                                     .work = workspace_after(p->work, 2 * mn)};
    if (p->qr.found.rank == p->qr.a.cols)
        set_zero(rest.tau, p->qr.found.rank);
    const double best = 2.0 * (double)mn + slicot_lsq_solve_triangular_problem(run, &rest);
    p->best_work = greater(best, p->best_work);
}

/* Returns the rest to the caller's units: R22, the residuals and sval. */
static void unscale(least_squares *p, problem_scaling s)
{
    if (!is_scaled(s.a) && !is_scaled(s.b))
        return;
    const matrix_part r22_part = p->qr.test.kind == FULL_QR ? UPPER_PART : WHOLE_MATRIX;
    rescale(trailing(p->qr.a, p->qr.found.rank, p->qr.found.rank), r22_part, inverse(s.a));
    rescale(column_vector(p->qr.found.sval, 3), WHOLE_MATRIX, inverse(s.a));
    rescale(trailing(p->qr.b, p->qr.a.cols, 0), WHOLE_MATRIX, inverse(s.b));
}

bool slicot_lsq_least_squares(engine_run *run, least_squares *p)
{
    const ptrdiff_t mn = diagonal_length(p);
    qr_problem *const qr = &p->qr;
    qr->tau = p->work.data;
    qr->work = workspace_after(p->work, mn);
    problem_scaling s = {NO_SCALING, NO_SCALING};
    p->best_work = 0.0;
    const double largest = survey(run, qr);
    if (isinf(largest) || isnan(p->qr.test.rcond) || isnan(p->qr.test.svlmax)) {
        skip_factorization(p, (double)NAN);
        return false;
    }
    if (largest == 0.0) {
        skip_factorization(p, 0.0);
        for (ptrdiff_t j = 0; j < p->qr.b.cols && mn > 0; j++)
            set_zero(entry(p->qr.b, 0, j), p->qr.b.rows);
        solve(run, p, &s);
        return true;
    }

    scale(qr, &s);
    p->best_work = (double)mn + run->engine->factor(run, qr);
    solve(run, p, &s);
    unscale(p, s);
    return true;
}

double slicot_lsq_query_least_squares(const least_squares *p)
{
    const ptrdiff_t mn = diagonal_length(p);
    if (p->qr.test.kind == TRUNCATED_QR || mn == 0)
        return 0.0;
    double to_solve =
        slicot_lsq_query_triangular_problem(top_rows(p->qr.a, mn), top_rows(p->qr.b, p->qr.a.cols));
    if (p->qr.b.cols > 0) {
        const matrix q = {p->qr.a.data, p->qr.a.rows, mn, p->qr.a.stride};
        to_solve = fmax(to_solve, lapack_apply_qt(q, NULL, p->qr.b, WORKSPACE_QUERY));
    }
    return (double)mn +
           fmax(lapack_geqp3(p->qr.a, NULL, NULL, WORKSPACE_QUERY), (double)mn + to_solve);
}
