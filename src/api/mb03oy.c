/* MB03OY: the rank from a pivoted QR factorization that stops there. */
#include "api/arguments.h"
#include "engines/engine.h"
#include "qr/permutation.h"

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
    const rank_test test = {TRUNCATED_QR, *rcond, *svlmax};
    if (reject("MB03OY", first_illegal(view, test), info))
        return;

    qr_problem p = {
        .test = test, .a = view, .jpvt = jpvt, .tau = tau, .work = {dwork, 3 * view.cols - 1}};
    engine_run run = start_engine(test.kind, &view, 0);
    rank_estimate found = {0};
    if (*m > 0 && *n > 0)
        run.engine->factor(&run, &p, &found);
    else
        set_identity(jpvt, *n);
    stop_engine(&run);
    report_rank(&found, rank, sval);
}
