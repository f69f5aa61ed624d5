/* Where the caller wants no estimates, R's diagonal mostly shows what DLAIC1 would decide.
 * docs/algorithm.md derives the two bounds, for a truncated QR with svlmax = 0. */
#ifndef SLICOT_LSQ_SURE_VERDICTS_H
#define SLICOT_LSQ_SURE_VERDICTS_H

#include "qr/state.h"

#include <float.h>

typedef struct {
    bool has_skipped_all; /* the estimator has seen no column yet */
    double accepts_above; /* 2 3^(k-1) (rcond + 2^-40) |R(1,1)| for column k */
    double rejects_under; /* (rcond - 16 eps) |R(1,1)| / 2 */
} sure_verdicts;

/* As take_column, for a column that stands in qr->a with R's earlier ones. */
SPECIALIZED bool take_by_diagonal(qr_state *qr, sure_verdicts *sure, double diagonal)
{
    rank_estimator *const e = &qr->estimator;
    const ptrdiff_t k = qr->done;
    if (!sure->has_skipped_all)
        return take_column(qr, entry(qr->a, 0, k), diagonal);
    const double size = fabs(diagonal);
    if (k == 0) {
        sure->accepts_above = 2.0 * (e->test->rcond + 0x1p-40) * size;
        sure->rejects_under = 0.5 * (e->test->rcond - 16.0 * DBL_EPSILON) * size;
    }
    if (size > sure->accepts_above) {
        sure->accepts_above *= 3.0;
        e->found->rank = ++qr->done;
        return true;
    }
    if (size < sure->rejects_under) {
        qr->has_stopped = true;
        return false;
    }
    sure->has_skipped_all = false;
    e->found->rank = 0;
    accept_columns(e, &qr->a, k);
    return take_column(qr, entry(qr->a, 0, k), diagonal);
}

#endif
