/* The rank test: incremental condition estimation (Bischof) of R's leading triangle, by DLAIC1. */
#ifndef SLICOT_LSQ_RANK_ESTIMATOR_H
#define SLICOT_LSQ_RANK_ESTIMATOR_H

#include "kernels/kernels.h"

/* MB03OD's test, or MB03OY's. */
typedef enum { LAPACK_PATH, TUNED_PATH } solver_path;

typedef struct {
    solver_path path;
    double rcond;
    double svlmax;
} rank_test;

typedef struct {
    rank_test test;
    const kernel_table *kernels;
    /* The approximate singular vectors for sval[0] and sval[1]. Each is extended for an accepted
     * column only when the next one comes. */
    growing_vector vectors[2];
    ptrdiff_t rank; /* the columns accepted so far */
    bool has_rejected;
    double sval[3];
} rank_estimator;

/* The vectors start at work and at work + gap, and grow by one word per accepted column. */
static inline void start_estimator(rank_estimator *e, rank_test test, const kernel_table *kernels,
                                   double *work, ptrdiff_t gap)
{
    e->test = test;
    e->kernels = kernels;
    e->vectors[0] = (growing_vector){work, 0.0, 1.0, 0.0};
    e->vectors[1] = (growing_vector){work + gap, 0.0, 1.0, 0.0};
    e->rank = 0;
    e->has_rejected = false;
    set_zero(e->sval, 3);
}

/* Tests R's next column: its entries above the diagonal, and the diagonal one. */
bool slicot_lsq_accept_column(rank_estimator *estimator, const double *column, double diagonal);

/* A column whose diagonal entry is smaller in magnitude is sure to fail. */
static inline double least_acceptable_diagonal(const rank_estimator *estimator)
{
    const double svlmax = estimator->test.svlmax;
    return estimator->test.rcond * (svlmax > estimator->sval[0] ? svlmax : estimator->sval[0]);
}

#endif
