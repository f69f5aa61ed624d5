/* MB02QD: least squares by a complete orthogonal factorization. */
#include "api/arguments.h"
#include "solver/least_squares.h"

LINK_ALL_FOUR_WITH(mb02qd);

static integer check_mb02qd(const char *job, const char *iniper, const least_squares *p,
                            integer ldwork)
{
    if (!is_mode(job, 'L') && !is_mode(job, 'F'))
        return 1;
    if (!is_mode(iniper, 'P') && !is_mode(iniper, 'N'))
        return 2;
    if (p->qr.a.rows < 0)
        return 3;
    if (p->qr.a.cols < 0)
        return 4;
    if (p->b.cols < 0)
        return 5;
    if (is_outside_0_to_1(p->qr.test.rcond))
        return 6;
    if (is_negative(p->qr.test.svlmax))
        return 7;
    if (p->qr.a.stride < larger(1, p->qr.a.rows))
        return 9;
    if (p->b.stride < larger(1, larger(p->qr.a.rows, p->qr.a.cols)))
        return 11;
    const double minimum = least_squares_min_work(p->qr.a.rows, p->qr.a.cols, p->b.cols);
    return is_too_little_work(ldwork, minimum) ? 17 : 0;
}

void mb02qd(const char *job, const char *iniper, const integer *m, const integer *n,
            const integer *nrhs, const double *rcond, const double *svlmax, double *a,
            const integer *lda, double *b, const integer *ldb, const double *y, integer *jpvt,
            integer *rank, double *sval, double *dwork, const integer *ldwork, integer *info)
{
    least_squares p;
    pose_qr(&p.qr, is_mode(iniper, 'P') ? FULL_QR : TRUNCATED_QR, *rcond, *svlmax, a, *m, *n, *lda);
    p.b = (matrix){b, *m, *nrhs, *ldb};
    p.qr.jpvt = jpvt;
    p.y = is_mode(job, 'F') ? y : NULL;
    if (reject("MB02QD", check_mb02qd(job, iniper, &p, *ldwork), info))
        return;
    const double minimum = least_squares_min_work(*m, *n, *nrhs);
    if (*ldwork == QUERY) {
        if (is_countable(minimum))
            dwork[0] = reported_work(slicot_lsq_query_least_squares(&p), minimum);
        else
            *info = -17;
        return;
    }

    engine_call call = new_call(dwork, *ldwork);
    run_on_engine(&call, p.qr.test.kind, &p.qr.a, slicot_lsq_least_squares, &p);
    /* Without XERBLA: bad data must not stop a running program. */
    if (!p.is_finite)
        *info = isnan(*rcond) ? -6 : isnan(*svlmax) ? -7 : -8;
    report_rank(&p.qr.found, rank, sval);
    /* The reflectors' scalars make room for DWORK(1). */
    for (ptrdiff_t k = smaller(*m, *n) + p.qr.found.rank; k > 0; k--)
        dwork[k] = dwork[k - 1];
    dwork[0] = reported_work(call.best_work, minimum);
}
