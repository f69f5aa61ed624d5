/* MB03OD: the rank from a full pivoted QR factorization. */
#include "api/arguments.h"
#include "engines/engine.h"
#include "qr/permutation.h"

LINK_ALL_FOUR_WITH(mb03od);

static double min_work(const char *jobqr, matrix a)
{
    if (is_mode(jobqr, 'Q'))
        return 3.0 * (double)a.cols + 1.0;
    return greater(1.0, 2.0 * (double)smaller(a.rows, a.cols));
}

static integer first_illegal(const char *jobqr, matrix a, rank_test test, integer ldwork)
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
    return is_too_little_work(ldwork, min_work(jobqr, a)) ? 13 : 0;
}

void mb03od(const char *jobqr, const integer *m, const integer *n, double *a, const integer *lda,
            integer *jpvt, const double *rcond, const double *svlmax, double *tau, integer *rank,
            double *sval, double *dwork, const integer *ldwork, integer *info)
{
    qr_problem p;
    pose_qr(&p, FULL_QR, *rcond, *svlmax, a, *m, *n, *lda);
    const double minimum = min_work(jobqr, p.a);
    if (reject("MB03OD", first_illegal(jobqr, p.a, p.test, *ldwork), info))
        return;
    if (!is_countable(minimum)) {
        *info = -13;
        return;
    }

    const bool factors = is_mode(jobqr, 'Q');
    const bool is_empty = *m == 0 || *n == 0;
    double best = 0.0;
    if (*ldwork == QUERY) {
        if (factors && !is_empty)
            best = lapack_geqp3(p.a, NULL, NULL, WORKSPACE_QUERY);
    } else {
        p.jpvt = jpvt;
        p.tau = tau;
        p.work = (workspace){dwork, *ldwork};
        engine_run run;
        start_engine(&run, FULL_QR, &p.a, 0);
        if (factors && !is_empty)
            best = run.engine->factor(&run, &p);
        else
            run.engine->rank_of_triangle(&p);
        if (factors && is_empty)
            put_initial_columns_first(jpvt, *n);
        stop_engine(&run);
        report_rank(&p.found, rank, sval);
    }
    dwork[0] = reported_work(best, minimum);
}
