#include "solver/least_squares.h"

#include "kernels/compiler.h"
#include "solver/full_qr.h"
#include "solver/minimum_norm.h"
#include "solver/permutation.h"
#include "solver/truncated_qr.h"

#include <math.h>

static ptrdiff_t diagonal_length(const least_squares *p)
{
    return smaller(p->a.rows, p->a.cols);
}

static void take_rank(least_squares *p, const rank_estimator *estimator)
{
    p->rank = estimator->rank;
    for (int i = 0; i < 3; i++)
        p->sval[i] = estimator->sval[i];
}

/* For a matrix that is empty, zero or not finite: Q = I and rank 0. */
static void skip_factorization(least_squares *p, double sval)
{
    take_rank(p, &(rank_estimator){.sval = {sval, sval, sval}});
    set_zero(p->work.data, diagonal_length(p));
    if (p->test.path == LAPACK_PATH)
        put_initial_columns_first(p->jpvt, p->a.cols);
    else
        set_identity(p->jpvt, p->a.cols);
}

/* Each LAPACK routine gets the workspace that SLICOT gives it, and so picks the same blocks. */
static void factor_with_lapack(least_squares *p, rank_test test)
{
    const ptrdiff_t mn = diagonal_length(p);
    double *const tau = p->work.data;
    p->best_work =
        (double)mn + slicot_lsq_full_qr(p->a, p->jpvt, tau, workspace_after(p->work, mn));
    const rank_estimator estimator = slicot_lsq_rank_of_triangle(p->a, test, tau + mn);
    take_rank(p, &estimator);
    if (p->b.cols > 0) {
        const matrix q = block(p->a, 0, 0, p->a.rows, mn);
        const double best = lapack_apply_qt(q, tau, p->b, workspace_after(p->work, 2 * mn));
        p->best_work = fmax(p->best_work, 2.0 * (double)mn + best);
    }
}

static void factor_with_kernels(least_squares *p, rank_test test, const triangular_problem *rest,
                                double largest_squares)
{
    truncated_qr qr = {.kernels = rest->kernels,
                       .scratch = rest->scratch,
                       .a = p->a,
                       .b = p->b,
                       .jpvt = p->jpvt,
                       .tau = p->work.data,
                       .work = p->work.data + diagonal_length(p)};
    slicot_lsq_truncated_qr(&qr, test, largest_squares);
    take_rank(p, &qr.estimator);
}

/* Returns what lies outside T11 and X to the caller's units: R22, the residuals and sval. */
static void unscale_remainder(least_squares *p, scaling a_scaling, scaling b_scaling)
{
    if (!is_scaled(a_scaling) && !is_scaled(b_scaling))
        return;
    const matrix_part r22_part = p->test.path == LAPACK_PATH ? UPPER_PART : WHOLE_MATRIX;
    rescale(trailing(p->a, p->rank, p->rank), r22_part, inverse(a_scaling));
    rescale(column_vector(p->sval, 3), WHOLE_MATRIX, inverse(a_scaling));
    rescale(trailing(p->b, p->a.cols, 0), WHOLE_MATRIX, inverse(b_scaling));
}

static bool solve(least_squares *p, scratch *space)
{
    const ptrdiff_t mn = diagonal_length(p);
    triangular_problem rest = {.kernels = slicot_lsq_kernels(),
                               .scratch = space,
                               .r = p->a,
                               .tau = p->work.data + mn,
                               .jpvt = p->jpvt,
                               .x = top_rows(p->b, p->a.cols),
                               .y = p->y,
                               .a_scaling = NO_SCALING,
                               .b_scaling = NO_SCALING,
                               .undoes_b_first = true,
                               .work = workspace_after(p->work, 2 * mn)};

    /* The pass that finds the first norms also shows that an ordinary matrix needs no scaling. */
    const double squares = mn > 0 ? rest.kernels->column_squares(&p->a, p->work.data + mn) : 0.0;
    const double largest =
        squares_are_accurate(squares) ? 1.0 : slicot_lsq_largest_entry(p->a, WHOLE_MATRIX);
    p->best_work = 0.0;
    if (isinf(largest) || isnan(p->test.rcond) || isnan(p->test.svlmax)) {
        skip_factorization(p, (double)NAN);
        return false;
    }

    if (largest == 0.0) {
        skip_factorization(p, 0.0);
        for (ptrdiff_t j = 0; j < p->b.cols && mn > 0; j++)
            set_zero(entry(p->b, 0, j), p->b.rows);
    } else {
        rank_test test = p->test;
        if (!squares_are_accurate(squares)) {
            rest.a_scaling = slicot_lsq_scaling_into_range(largest);
            rescale(p->a, WHOLE_MATRIX, rest.a_scaling);
            test.svlmax = slicot_lsq_scaled_bound(test.svlmax, rest.a_scaling);
        }
        rest.b_scaling = slicot_lsq_right_sides_scaling(rest.kernels, &p->b);
        rescale(p->b, WHOLE_MATRIX, rest.b_scaling);
        if (test.path == LAPACK_PATH)
            factor_with_lapack(p, test);
        else
            factor_with_kernels(p, test, &rest, squares);
        unscale_remainder(p, rest.a_scaling, rest.b_scaling);
    }

    rest.r.rows = p->rank;
    if (p->rank == p->a.cols)
        set_zero(rest.tau, p->rank);
    const double best = 2.0 * (double)mn + slicot_lsq_solve_triangular_problem(&rest);
    if (p->test.path == LAPACK_PATH)
        p->best_work = fmax(p->best_work, best);
    return true;
}

/* In a frame of its own: on the other path, an optimized BLAS needs that much stack itself. */
OUT_OF_LINE bool solve_with_scratch(least_squares *p)
{
    scratch space;
    scratch_init(&space, p->a.rows * (p->a.cols + p->b.cols));
    return solve(p, &space);
}

bool slicot_lsq_least_squares(least_squares *p)
{
    return p->test.path == TUNED_PATH ? solve_with_scratch(p) : solve(p, NULL);
}

double slicot_lsq_query_least_squares(const least_squares *p)
{
    const ptrdiff_t mn = diagonal_length(p);
    if (p->test.path == TUNED_PATH || mn == 0)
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
