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

typedef struct {
    qr_problem qr;
    bool factors;
    double best_work;
} rank_problem;

static void find_rank(const engine *by, resources *with, void *problem)
{
    rank_problem *const p = problem;
    if (p->factors)
        p->best_work = by->factor(with, &p->qr);
    else
        by->rank_of_triangle(&p->qr);
}

void mb03od(const char *jobqr, const integer *m, const integer *n, double *a, const integer *lda,
            integer *jpvt, const double *rcond, const double *svlmax, double *tau, integer *rank,
            double *sval, double *dwork, const integer *ldwork, integer *info)
{
    rank_problem p;
    pose_qr(&p.qr, FULL_QR, *rcond, *svlmax, a, *m, *n, *lda);
    const double minimum = min_work(jobqr, p.qr.a);
    if (reject("MB03OD", first_illegal(jobqr, p.qr.a, p.qr.test, *ldwork), info))
        return;
    if (!is_countable(minimum)) {
        *info = -13;
        return;
    }

    p.factors = is_mode(jobqr, 'Q') && *m > 0 && *n > 0;
    p.best_work = 0.0;
    if (*ldwork != QUERY) {
        p.qr.jpvt = jpvt;
        p.qr.tau = tau;
        p.qr.work = (workspace){dwork, *ldwork};
        run_on_engine(FULL_QR, &p.qr.a, find_rank, &p);
        if (is_mode(jobqr, 'Q') && !p.factors)
            put_initial_columns_first(jpvt, *n);
        report_rank(&p.qr.found, rank, sval);
    } else if (p.factors) {
        p.best_work = lapack_geqp3(p.qr.a, NULL, NULL, WORKSPACE_QUERY);
    }
    dwork[0] = reported_work(p.best_work, minimum);
}
