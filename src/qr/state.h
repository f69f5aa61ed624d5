/* A pivoted QR under way, as every kind of step sees it. */
#ifndef SLICOT_LSQ_STATE_H
#define SLICOT_LSQ_STATE_H

#include "lapack/fortran.h"
#include "qr/rank_estimator.h"
#include "threads/shared_kernels.h"

typedef struct {
    resources *with;
    matrix a; /* not empty */
    matrix b; /* becomes Q' b; may have no columns */
    integer *jpvt;
    double *tau;
    /* 3 a.cols - 1 words: each column's squared norm, its last exact value and, but for the first,
     * its lagging weight. The estimator's vectors grow over the norms of the finished columns. */
    double *work;
    ptrdiff_t done; /* columns of R */
    rank_estimator estimator;
    bool has_stopped;
} qr_state;

static inline bool stops_at_rank(const qr_state *qr)
{
    return qr->estimator.test->kind == TRUNCATED_QR;
}

/* Offers R's next column: its entries above the diagonal, and the diagonal one. */
static inline bool take_column(qr_state *qr, const double *column, double diagonal)
{
    if (!qr->estimator.has_rejected && !accept_column(&qr->estimator, column, diagonal) &&
        stops_at_rank(qr)) {
        qr->has_stopped = true;
        return false;
    }
    qr->done++;
    return true;
}

static inline bool is_finished(const qr_state *qr)
{
    return qr->has_stopped || qr->done == smaller(qr->a.rows, qr->a.cols);
}

static inline bool is_worth_blocking(const qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    return rest.rows >= BLOCKED_MIN_ROWS && rest.cols >= BLOCKED_MIN_COLS &&
           rest.rows * rest.cols >= BLOCKED_MIN_WORDS;
}

static inline void swap_labels(integer *jpvt, ptrdiff_t i, ptrdiff_t j)
{
    const integer held = jpvt[i];
    jpvt[i] = jpvt[j];
    jpvt[j] = held;
}

static inline void swap_columns(const qr_state *qr, ptrdiff_t i, ptrdiff_t j)
{
    if (i != j)
        slicot_lsq_swap(qr->with, entry(qr->a, 0, i), entry(qr->a, 0, j), qr->a.rows);
    swap_labels(qr->jpvt, i, j);
}

#endif
