/* Pivoted Householder QR that stops at the first column to fail the rank test.
 *
 * Three stages take turns, each going on from the estimator's rank and leaving A P = Q R true:
 * blocked steps while the rest is large, fused steps while its squares are in range, and careful
 * steps, which work at any scale. */
#ifndef SLICOT_LSQ_TRUNCATED_QR_H
#define SLICOT_LSQ_TRUNCATED_QR_H

#include "lapack/fortran.h"
#include "solver/rank_estimator.h"
#include "solver/scratch.h"

typedef struct {
    const kernel_table *kernels;
    scratch *scratch;
    matrix a; /* not empty */
    matrix b; /* becomes Q' b; may have no columns */
    integer *jpvt;
    double *tau;
    /* 3 a.cols - 1 words: each column's squared norm, its last exact value and, but for the first,
     * its lagging weight. The estimator's vectors grow over the norms of the finished columns. */
    double *work;
    rank_estimator estimator;
} truncated_qr;

/* On entry work holds column_squares of a, and largest_squares is their largest. */
void slicot_lsq_truncated_qr(truncated_qr *qr, rank_test test, double largest_squares);

/* The stages. The first two expect, and the first leaves, the remaining columns' squares in work.
 * The blocked steps carry qr's right-hand sides along, the others the given ones. */
void slicot_lsq_blocked_steps(truncated_qr *qr);
void slicot_lsq_fused_steps(truncated_qr *qr, const matrix *carried);
void slicot_lsq_careful_steps(truncated_qr *qr, const matrix *carried);

/* Tests the next column as it stands. If it passes, makes its reflector and applies that to the
 * later columns before end. */
bool slicot_lsq_householder_step(truncated_qr *qr, ptrdiff_t end);

static inline bool is_finished(const truncated_qr *qr)
{
    return qr->estimator.has_rejected || qr->estimator.rank == smaller(qr->a.rows, qr->a.cols);
}

static inline bool is_worth_blocking(const truncated_qr *qr)
{
    const matrix rest = trailing(qr->a, qr->estimator.rank, qr->estimator.rank);
    return rest.rows >= BLOCKED_MIN_ROWS && rest.cols >= BLOCKED_MIN_COLS &&
           rest.rows * rest.cols >= BLOCKED_MIN_WORDS;
}

static inline void swap_numbers(double *x, ptrdiff_t i, ptrdiff_t j)
{
    const double held = x[i];
    x[i] = x[j];
    x[j] = held;
}

static inline void swap_labels(integer *jpvt, ptrdiff_t i, ptrdiff_t j)
{
    const integer held = jpvt[i];
    jpvt[i] = jpvt[j];
    jpvt[j] = held;
}

static inline void swap_columns(const truncated_qr *qr, ptrdiff_t i, ptrdiff_t j)
{
    if (i != j)
        qr->kernels->swap(entry(qr->a, 0, i), entry(qr->a, 0, j), qr->a.rows);
    swap_labels(qr->jpvt, i, j);
}

#endif
