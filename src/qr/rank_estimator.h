/* The rank test: incremental condition estimation (Bischof) of R's leading triangle, by DLAIC1. */
#ifndef SLICOT_LSQ_RANK_ESTIMATOR_H
#define SLICOT_LSQ_RANK_ESTIMATOR_H

#include "kernels/kernels.h"

#include <math.h>

/* What is computed: a QR that stops at the rank, with MB03OY's test, or a full one with initial
 * columns and MB03OD's test. */
typedef enum { TRUNCATED_QR, FULL_QR } qr_kind;

typedef struct {
    qr_kind kind;
    double rcond;
    double svlmax;
    bool needs_sval;
} rank_test;

typedef struct {
    ptrdiff_t rank;
    double sval[3];
} rank_estimate;

/* Who makes the estimator's dot products. DLAIC1's give SLICOT's bits, but with some BLAS they
 * depend on the vectors' addresses. */
typedef enum { SUMS_BY_DLAIC1, OWN_SUMS } sum_maker;

typedef struct {
    const rank_test *test;
    sum_maker sums;
    double unit; /* what 1 in R and sval is in the units of svlmax */
    /* The approximate singular vectors for sval[0] and sval[1]. Each is extended for an accepted
     * column only when the next one comes. */
    growing_vector vectors[2];
    rank_estimate *found; /* for the columns accepted so far */
    double shrunk_smax;   /* sval[0] times SMAX_SHRINK, once that is NEAR_OVERFLOW */
    bool has_rejected;
} rank_estimator;

static inline void set_rank_zero(rank_estimate *found, double sval)
{
    found->rank = 0;
    found->sval[0] = found->sval[1] = found->sval[2] = sval;
}

/* The vectors grow by one word per accepted column. The smallest value's starts at work and the
 * largest's at work + gap, as in SLICOT: some BLAS round by the address. */
static inline void start_estimator(rank_estimator *e, const rank_test *test, rank_estimate *found,
                                   sum_maker sums, double *work, ptrdiff_t gap)
{
    e->test = test;
    e->sums = sums;
    e->unit = 1.0;
    e->vectors[0] = (growing_vector){work + gap, 0.0, 1.0, 0.0};
    e->vectors[1] = (growing_vector){work, 0.0, 1.0, 0.0};
    e->found = found;
    e->shrunk_smax = HUGE_VAL; /* for an infinite first column */
    e->has_rejected = false;
    set_rank_zero(found, 0.0);
}

/* Every comparison fails on a NaN, which so ends the factorization. noise is smax rcond. */
static inline bool passes(const rank_estimator *e, double noise, double smin)
{
    /* In A's units smin may vanish. */
    const double unboosted = smin * e->unit;
    if (!(e->test->svlmax * e->test->rcond <= unboosted && unboosted > 0.0))
        return false;
    if (e->test->kind == TRUNCATED_QR)
        return noise < smin;
    return e->found->rank == 0 || noise <= smin;
}

/* Tests the estimates for the triangle with one more column. */
static inline bool accept_estimates(rank_estimator *e, double smax, double noise, double smin)
{
    if (!passes(e, noise, smin)) {
        e->has_rejected = true;
        e->found->sval[e->found->rank == 0 ? 0 : 2] = smin;
        return false;
    }
    e->found->sval[0] = smax;
    e->found->sval[1] = e->found->sval[2] = smin;
    e->found->rank++;
    return true;
}

bool slicot_lsq_accept_later_column(rank_estimator *e, const double *column, double diagonal);

/* Tests R's next column: its entries above the diagonal, and the diagonal one. */
static inline bool accept_column(rank_estimator *e, const double *column, double diagonal)
{
    if (e->found->rank > 0)
        return slicot_lsq_accept_later_column(e, column, diagonal);
    return accept_estimates(e, fabs(diagonal), fabs(diagonal) * e->test->rcond, fabs(diagonal));
}

/* The columns of a triangle of that order, until one fails. */
static inline void accept_columns(rank_estimator *e, const matrix *r, ptrdiff_t order)
{
    for (ptrdiff_t k = 0; k < order && !e->has_rejected; k++)
        accept_column(e, entry(*r, 0, k), *entry(*r, k, k));
}

/* Tests the columns of r's upper triangle; work has twice as many words as r's diagonal. */
static inline void rank_by_columns(sum_maker sums, const matrix *r, const rank_test *test,
                                   double *work, rank_estimate *found)
{
    const ptrdiff_t order = smaller(r->rows, r->cols);
    rank_estimator e;
    start_estimator(&e, test, found, sums, work, order);
    accept_columns(&e, r, order);
}

#endif
