/* The rank test: incremental condition estimation (Bischof) of R's leading triangle, by DLAIC1. */
#ifndef SLICOT_LSQ_RANK_ESTIMATOR_H
#define SLICOT_LSQ_RANK_ESTIMATOR_H

#include "kernels/kernels.h"

/* What is computed: a QR that stops at the rank, with MB03OY's test, or a full one with initial
 * columns and MB03OD's test. */
typedef enum { TRUNCATED_QR, FULL_QR } qr_kind;

typedef struct {
    qr_kind kind;
    double rcond;
    double svlmax;
} rank_test;

typedef struct {
    ptrdiff_t rank;
    double sval[3];
} rank_estimate;

/* DLAIC1's own dot products give SLICOT's bits; those of the kernels come sooner. */
typedef enum { SUMS_BY_KERNELS, SUMS_BY_DLAIC1 } estimator_sums;

typedef struct {
    rank_test test;
    estimator_sums sums;
    const kernel_table *kernels;
    /* The approximate singular vectors for sval[0] and sval[1]. Each is extended for an accepted
     * column only when the next one comes. */
    growing_vector vectors[2];
    rank_estimate found; /* for the columns accepted so far */
    bool has_rejected;
} rank_estimator;

/* The vectors start at work and at work + gap, and grow by one word per accepted column. */
static inline void start_estimator(rank_estimator *e, rank_test test, estimator_sums sums,
                                   const kernel_table *kernels, double *work, ptrdiff_t gap)
{
    e->test = test;
    e->sums = sums;
    e->kernels = kernels;
    e->vectors[0] = (growing_vector){work, 0.0, 1.0, 0.0};
    e->vectors[1] = (growing_vector){work + gap, 0.0, 1.0, 0.0};
    e->found = (rank_estimate){0, {0.0, 0.0, 0.0}};
    e->has_rejected = false;
}

/* Tests R's next column: its entries above the diagonal, and the diagonal one. */
bool slicot_lsq_accept_column(rank_estimator *estimator, const double *column, double diagonal);

/* Tests the columns of r's upper triangle; work has twice as many words as r's diagonal. */
rank_estimate slicot_lsq_rank_of_triangle(const kernel_table *kernels, const matrix *r,
                                          rank_test test, estimator_sums sums, double *work);

/* A column whose diagonal entry is smaller in magnitude is sure to fail. */
static inline double least_acceptable_diagonal(const rank_estimator *estimator)
{
    const double svlmax = estimator->test.svlmax;
    return estimator->test.rcond *
           (svlmax > estimator->found.sval[0] ? svlmax : estimator->found.sval[0]);
}

#endif
