#include "solver/least_squares.h"

#include "qr/permutation.h"
#include "solver/minimum_norm.h"

#include <math.h>

/* For a matrix that is empty, zero or not finite: Q = I and rank 0. */
static void skip_factorization(least_squares *p, double sval)
{
    set_rank_zero(&p->qr.found, sval);
    set_zero(p->qr.tau, leading_columns(p->qr.a).cols);
    if (p->qr.test.kind == FULL_QR)
        put_initial_columns_first(p->qr.jpvt, p->qr.a.cols);
    else
        set_identity(p->qr.jpvt, p->qr.a.cols);
}

static void scale_a(qr_problem *qr, problem_scaling *s)
{
    s->a = scaling_into_range(qr->entry_bound);
    rescale(qr->a, WHOLE_MATRIX, s->a);
    qr->test.svlmax = scaled_bound(qr->test.svlmax, s->a);
    qr->is_surveyed = !is_scaled(s->a);
}

/* T11, Z and X, in the caller's units. */
static void solve(engine_call *call, least_squares *p, const problem_scaling *s, double *z_tau)
{
    triangular_problem rest = {.r = top_rows(p->qr.a, p->qr.found.rank),
                               .tau = z_tau,
                               .jpvt = p->qr.jpvt,
                               .x = top_rows(p->b, p->qr.a.cols),
                               .y = p->y,
                               .scaling = s,
                               .undoes_b_first = true};
    if (p->qr.found.rank == p->qr.a.cols)
        set_zero(z_tau, p->qr.found.rank);
    slicot_lsq_solve_triangular_problem(call, &rest);
}

/* Returns the rest to the caller's units: R22, the residuals and sval. */
static void unscale(least_squares *p, problem_scaling s)
{
    if (!is_scaled(s.a) && !is_scaled(s.b))
        return;
    const matrix_part r22_part = p->qr.test.kind == FULL_QR ? UPPER_PART : WHOLE_MATRIX;
    rescale(trailing(p->qr.a, p->qr.found.rank, p->qr.found.rank), r22_part, inverse(s.a));
    rescale(column_vector(p->qr.found.sval, 3), WHOLE_MATRIX, inverse(s.a));
    rescale(trailing(p->b, p->qr.a.cols, 0), WHOLE_MATRIX, inverse(s.b));
}

void slicot_lsq_least_squares(engine_call *call, void *problem)
{
    least_squares *const p = problem;
    qr_problem *const qr = &p->qr;
    const ptrdiff_t mn = leading_columns(p->qr.a).cols;
    qr->tau = set_aside(call, mn);
    qr->entry_bound = 0.0;
    problem_scaling s = {NO_SCALING, NO_SCALING};
    const bool is_b_ordinary = mn == 0 || call->by->survey(call, qr, &p->b);
    p->is_finite = !isinf(qr->entry_bound) && !isnan(qr->test.rcond) && !isnan(qr->test.svlmax);
    if (!p->is_finite) {
        skip_factorization(p, (double)NAN);
        return;
    }
    if (qr->entry_bound == 0.0) {
        skip_factorization(p, 0.0);
        if (mn > 0)
            clear_matrix(p->b);
        solve(call, p, &s, set_aside(call, mn));
        return;
    }

    if (!is_ordinary(qr->entry_bound))
        scale_a(qr, &s);
    if (!is_b_ordinary) {
        s.b = right_sides_scaling(&p->b);
        rescale(p->b, WHOLE_MATRIX, s.b);
    }
    call->by->factor(call, qr);
    if (qr->test.kind == TRUNCATED_QR)
        set_zero(qr->tau + qr->found.rank, mn - qr->found.rank);
    double *const z_tau = set_aside(call, mn);
    if (p->b.cols > 0)
        call->by->apply_qt(call, qr, &p->b);
    solve(call, p, &s, z_tau);
    unscale(p, s);
}

double slicot_lsq_query_least_squares(const least_squares *p)
{
    const ptrdiff_t mn = leading_columns(p->qr.a).cols;
    if (p->qr.test.kind == TRUNCATED_QR || mn == 0)
        return 0.0;
    double to_solve =
        slicot_lsq_query_triangular_problem(top_rows(p->qr.a, mn), top_rows(p->b, p->qr.a.cols));
    if (p->b.cols > 0)
        to_solve =
            fmax(to_solve, lapack_apply_qt(leading_columns(p->qr.a), NULL, p->b, WORKSPACE_QUERY));
    return (double)mn +
           fmax(lapack_geqp3(p->qr.a, NULL, NULL, WORKSPACE_QUERY), (double)mn + to_solve);
}
