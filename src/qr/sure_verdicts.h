/* Where the caller wants no estimates, R's diagonal mostly shows what DLAIC1 would decide.
 * docs/algorithm.md derives the two bounds, for a truncated QR with svlmax = 0. */
#ifndef SLICOT_LSQ_SURE_VERDICTS_H
#define SLICOT_LSQ_SURE_VERDICTS_H

#include "qr/rank_estimator.h"

#include <float.h>

typedef struct {
    bool has_skipped_all; /* the estimator has seen no column yet */
    double accepts_above; /* 2 3^(k-1) (rcond + 2^-40) |R(1,1)| for column k */
    double rejects_under; /* (rcond - 16 eps) |R(1,1)| / 2 */
} sure_verdicts;

/* From here on the estimator decides. */
static inline void catch_up_on_estimates(sure_verdicts *sure, rank_estimator *e, const matrix *r)
{
    const ptrdiff_t accepted = e->found->rank;
    sure->has_skipped_all = false;
    e->found->rank = 0;
    accept_columns(e, r, accepted);
}

/* Whether the verdict on r's next column is sure. If it is accepted, the rank counts it. */
SPECIALIZED bool is_sure(sure_verdicts *sure, rank_estimator *e, const matrix *r, double diagonal)
{
    const double size = fabs(diagonal);
    if (e->found->rank == 0) {
        sure->accepts_above = 2.0 * (e->test->rcond + 0x1p-40) * size;
        sure->rejects_under = 0.5 * (e->test->rcond - 16.0 * DBL_EPSILON) * size;
    }
    if (size > sure->accepts_above) {
        sure->accepts_above *= 3.0;
        e->found->rank++;
        return true;
    }
    if (size < sure->rejects_under)
        return true;
    catch_up_on_estimates(sure, e, r);
    return false;
}

#endif
