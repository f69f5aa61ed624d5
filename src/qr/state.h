/* A pivoted QR under way, as every layout of its columns sees it. */
#ifndef SLICOT_LSQ_STATE_H
#define SLICOT_LSQ_STATE_H

#include "qr/permutation.h"
#include "qr/sure_verdicts.h"
#include "threads/shared_kernels.h"

typedef struct {
    resources *with;
    matrix a; /* not empty */
    integer *jpvt;
    double *tau;
    partial_norms norms; /* of the columns that are not done */
    double *weights;     /* room for one in each column but the first */
    ptrdiff_t initial;   /* the leading columns that are not pivoted */
    ptrdiff_t done;      /* columns of R */
    rank_estimator estimator;
    bool has_stopped;
} qr_state;

static inline bool stops_at_rank(const qr_state *qr)
{
    return qr->estimator.test->kind == TRUNCATED_QR;
}

static inline ptrdiff_t last_step(const qr_state *qr)
{
    return smaller(qr->a.rows, qr->a.cols);
}

/* Not if all pivots are initial columns. */
static inline bool needs_norms(const qr_state *qr)
{
    return qr->initial < last_step(qr);
}

static inline bool is_finished(const qr_state *qr)
{
    return qr->has_stopped || qr->done == last_step(qr);
}

/* The first column that still takes reflectors. A rejected pivot has had all of them. */
static inline ptrdiff_t first_later_column(const qr_state *qr)
{
    return qr->has_stopped ? qr->done + 1 : qr->done;
}

static inline matrix trailing_matrix(const qr_state *qr)
{
    return trailing(qr->a, qr->done, qr->done);
}

/* Of the columns that are not done, the first whose entry of x is largest. */
static inline ptrdiff_t largest_remaining(const qr_state *qr, const double *x)
{
    return qr->done + qr->with->kernels->index_of_largest(x + qr->done, qr->a.cols - qr->done);
}

/* By its shape alone. Columns under a vector long fill vectors only in a copy, which one reflector
 * cannot repay. */
static inline bool is_tiny(const matrix *a)
{
    return a->rows <= 2 || is_small(a, 1);
}

/* The whole QR. The survey has found a bound on a's entries and, with has_squares, has left its
 * columns' squares in qr->norms, with the largest in range. */
void slicot_lsq_pivoted_qr(qr_state *qr, bool is_tiny, double entry_bound, bool has_squares);

/* The same for a single row, which needs no survey. */
void slicot_lsq_factor_row(qr_state *qr);

/* Steps in each layout, as steps.h says. The last one returns false if there is no scratch. */
void slicot_lsq_scalar_steps(qr_state *qr);
void slicot_lsq_steps_down(qr_state *qr, ptrdiff_t end);
bool slicot_lsq_steps_across(qr_state *qr);

#endif
