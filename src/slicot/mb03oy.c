/* MB03OY: the rank from a pivoted QR factorization that stops there. */
#include "slicot/arguments.h"
#include "solver/permutation.h"
#include "solver/truncated_qr.h"

static integer first_illegal(matrix a, rank_test test)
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
    const matrix view = {a, *m, *n, *lda};
    const rank_test test = {TUNED_PATH, *rcond, *svlmax};
    if (reject("MB03OY", first_illegal(view, test), info))
        return;

    scratch space;
    scratch_init(&space, view.rows * view.cols);
    truncated_qr qr = {.kernels = slicot_lsq_kernels(),
                       .scratch = &space,
                       .a = view,
                       .jpvt = jpvt,
                       .tau = tau,
                       .work = dwork};
    if (*m > 0 && *n > 0)
        slicot_lsq_truncated_qr(&qr, test, qr.kernels->column_squares(&view, dwork));
    else
        set_identity(jpvt, *n);
    *rank = (integer)qr.estimator.rank;
    memcpy(sval, qr.estimator.sval, sizeof qr.estimator.sval);
}
