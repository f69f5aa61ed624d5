/* MB03OY: the rank from a pivoted QR factorization that stops there. */
#include "api/arguments.h"
#include "engines/engine.h"
#include "qr/permutation.h"

LINK_ALL_FOUR_WITH(mb03oy);

static integer check_mb03oy(matrix a, rank_test test)
{
    if (a.rows < 0)
        return 1;
    if (a.cols < 0)
        return 2;
    if (a.stride < larger(1, a.rows))
        return 4;
    if (is_outside_0_to_1(test.rcond))
        return 5;
    return is_negative(test.svlmax) ? 6 : 0;
}

void mb03oy(const integer *m, const integer *n, double *a, const integer *lda, const double *rcond,
            const double *svlmax, integer *rank, double *sval, integer *jpvt, double *tau,
            double *dwork, integer *info)
{
    qr_problem p;
    pose_qr(&p, TRUNCATED_QR, *rcond, *svlmax, a, *m, *n, *lda);
    if (reject("MB03OY", check_mb03oy(p.a, p.test), info))
        return;

    if (*m > 0 && *n > 0) {
        p.jpvt = jpvt;
        p.tau = tau;
        engine_call call = new_call(dwork, 3 * p.a.cols - 1);
        run_on_engine(&call, TRUNCATED_QR, &p.a, factor_only, &p);
    } else {
        set_identity(jpvt, *n);
        set_rank_zero(&p.found, 0.0);
    }
    report_rank(&p.found, rank, sval);
}
