/* A pivoted QR under way, as every kind of step sees it. */
#ifndef SLICOT_LSQ_STATE_H
#define SLICOT_LSQ_STATE_H

#include "qr/permutation.h"
#include "qr/rank_estimator.h"
#include "threads/shared_kernels.h"

/* Of the trailing matrix's largest squared norm. */
typedef enum { NOT_SQUARED, ALL_ZERO, TOO_SMALL, IN_RANGE, TOO_LARGE } square_size;

typedef struct {
    resources *with;
    matrix a; /* not empty */
    integer *jpvt;
    double *tau;
    /* Two numbers for each column that is not done. The estimator's two vectors grow over the
     * places of those that are. */
    union {
        struct {                   /* between the kinds of step, and in blocked ones */
            double *squares;       /* the squared partial norm */
            double *exact_squares; /* its value when last computed, not downdated */
        };
        struct { /* in textbook steps: the same, not squared */
            double *norms;
            double *exact_norms;
        };
    };
    double *weights; /* in textbook steps; the first column has none */
    square_size size;
    double entry_bound; /* from the survey: a's largest magnitude, or else its largest norm */
    bool is_tiny;       /* by A's own shape: see choice.h */
    ptrdiff_t all_rows; /* of A, with the zero ones that a leaves out */
    ptrdiff_t initial;  /* the leading columns that are not pivoted */
    ptrdiff_t done;     /* columns of R */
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

static inline matrix trailing_matrix(const qr_state *qr)
{
    return trailing(qr->a, qr->done, qr->done);
}

/* Of columns done and j: their labels and norms, and the rows before first and from end on. */
static inline void swap_in(const qr_state *qr, ptrdiff_t j, ptrdiff_t first, ptrdiff_t end)
{
    const ptrdiff_t k = qr->done;
    if (j == k)
        return;
    qr->with->kernels->swap(entry(qr->a, 0, k), entry(qr->a, 0, j), first);
    qr->with->kernels->swap(entry(qr->a, end, k), entry(qr->a, end, j), qr->a.rows - end);
    swap_labels(qr->jpvt, k, j);
    swap_numbers(qr->squares, k, j);
    swap_numbers(qr->exact_squares, k, j);
}

#endif
