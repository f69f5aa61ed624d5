/* MB03OD: the rank from a full pivoted QR factorization. */
#include "api/arguments.h"
#include "engines/engine.h"
#include "qr/permutation.h"

LINK_ALL_FOUR_WITH(mb03od);

static double mb03od_min_work(const char *jobqr, matrix a)
{
    if (is_mode(jobqr, 'Q'))
        return 3.0 * (double)a.cols + 1.0;
    return greater(1.0, 2.0 * (double)smaller(a.rows, a.cols));
}

static integer check_mb03od(const char *jobqr, matrix a, rank_test test, integer ldwork)
{
    if (!is_mode(jobqr, 'Q') && !is_mode(jobqr, 'N'))
        return 1;
    if (a.rows < 0)
        return 2;
    if (a.cols < 0)
        return 3;
    if (a.stride < larger(1, a.rows))
        return 5;
    if (is_negative(test.rcond))
        return 7;
    if (is_negative(test.svlmax))
        return 8;
    return is_too_little_work(ldwork, mb03od_min_work(jobqr, a)) ? 13 : 0;
}

void mb03od(const char *jobqr, const integer *m, const integer *n, double *a, const integer *lda,
            integer *jpvt, const double *rcond, const double *svlmax, double *tau, integer *rank,
            double *sval, double *dwork, const integer *ldwork, integer *info)
{
    qr_problem p;
    pose_qr(&p, FULL_QR, *rcond, *svlmax, a, *m, *n, *lda);
    const double minimum = mb03od_min_work(jobqr, p.a);
    if (reject("MB03OD", check_mb03od(jobqr, p.a, p.test, *ldwork), info))
        return;
    if (!is_countable(minimum)) {
        *info = -13;
        return;
    }

    const bool factors = is_mode(jobqr, 'Q') && *m > 0 && *n > 0;
    engine_call call = new_call(dwork, *ldwork);
    if (*ldwork != QUERY) {
        p.jpvt = jpvt;
        p.tau = tau;
        if (factors)
            run_on_engine(&call, FULL_QR, &p.a, factor_only, &p);
        else
            rank_by_columns(is_for_lapack(FULL_QR) ? SUMS_BY_DLAIC1 : OWN_SUMS, &p.a, &p.test,
                            dwork, &p.found);
        if (is_mode(jobqr, 'Q') && !factors)
            put_initial_columns_first(jpvt, *n);
        report_rank(&p.found, rank, sval);
    } else if (factors) {
        call.best_work = lapack_geqp3(p.a, NULL, NULL, WORKSPACE_QUERY);
    }
    dwork[0] = reported_work(call.best_work, minimum);
}
