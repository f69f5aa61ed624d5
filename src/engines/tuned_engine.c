/* The engine on the library's own kernels. Each function has its scratch in its own frame. */
#include "engines/back_substitution.h"
#include "engines/engine.h"
#include "householder/rz.h"
#include "kernels/magnitudes.h"
#include "qr/pivoted_qr.h"

static void gather(resources *with, engine_run *run)
{
    with->kernels = run->kernels;
    with->helpers = &run->helpers;
    scratch_init(&with->scratch, run->problem_words);
}

/* Rows of zeros at the end stay zero. The first of them is kept, for the column that ends the rank.
 */
static void survey(engine_run *run, qr_problem *p)
{
    p->surveyed_rows = smaller(slicot_lsq_reach(&p->a, 0) + 1, p->a.rows);
    const matrix reached = top_rows(p->a, p->surveyed_rows);
    p->largest_squares = column_squares_of(run->kernels, &run->helpers, &reached, p->work.data);
}

static rank_estimate rank_of_triangle(engine_run *run, const matrix *r, rank_test test,
                                      double *work)
{
    return slicot_lsq_rank_of_triangle(run->kernels, r, test, SUMS_BY_KERNELS, work);
}

static double factor(engine_run *run, qr_problem *p, rank_estimate *found)
{
    resources with;
    gather(&with, run);
    if (p->surveyed_rows == 0)
        survey(run, p);
    qr_state qr = {.with = &with,
                   .a = top_rows(p->a, p->surveyed_rows),
                   .b = top_rows(p->b, p->surveyed_rows),
                   .jpvt = p->jpvt,
                   .tau = p->tau,
                   .work = p->work.data};
    start_estimator(&qr.estimator, p->test, SUMS_BY_KERNELS, run->kernels, qr.work, qr.a.cols);
    if (p->test.kind == TRUNCATED_QR)
        slicot_lsq_truncated_qr(&qr, p->largest_squares);
    else
        slicot_lsq_full_qr(&qr, p->largest_squares);
    set_zero(qr.tau + qr.done, smaller(p->a.rows, p->a.cols) - qr.done);
    *found = qr.estimator.found;
    return 0.0;
}

static double factor_rz(engine_run *run, const matrix *r, double *tau, workspace work)
{
    (void)work;
    resources with;
    gather(&with, run);
    slicot_lsq_factor_rz(&with, r, tau);
    return 0.0;
}

static void back_substitute(engine_run *run, const matrix *r, const matrix *x)
{
    resources with;
    gather(&with, run);
    slicot_lsq_back_substitute(&with, r, x);
}

static double apply_zt(engine_run *run, const matrix *r, const double *tau, const matrix *x,
                       workspace work)
{
    (void)work;
    resources with;
    gather(&with, run);
    slicot_lsq_apply_zt(&with, r, tau, x);
    return 0.0;
}

const engine slicot_lsq_tuned_engine = {.survey = survey,
                                        .factor = factor,
                                        .rank_of_triangle = rank_of_triangle,
                                        .factor_rz = factor_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};
