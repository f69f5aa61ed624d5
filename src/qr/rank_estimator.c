#include "qr/rank_estimator.h"

#include "lapack/lapack.h"
#include "runtime/tuning.h"

#include <math.h>

/* Every comparison fails on a NaN, which so ends the factorization. */
static bool passes(const rank_estimator *estimator, double largest, double smallest)
{
    const rank_test *const test = &estimator->test;
    if (!(test->svlmax * test->rcond <= smallest))
        return false;
    if (test->kind == TRUNCATED_QR)
        return largest * test->rcond < smallest;
    return smallest > 0.0 && (estimator->found.rank == 0 || largest * test->rcond <= smallest);
}

/* The kernels' extend_and_dot, without the wait for a sum across lanes. */
static void extend_short_vectors(growing_vector pair[2], const double *z, ptrdiff_t count)
{
    for (growing_vector *v = pair; v < pair + 2; v++) {
        double sum = 0.0;
        for (ptrdiff_t i = 0; i < count && i < SCALAR_MAX_RANK; i++) {
            sum += v->x[i] * z[i];
            v->x[i] *= v->sine;
        }
        v->x[count] = v->cosine;
        v->dot = v->sine * sum + v->cosine * z[count];
    }
}

/* The estimate for the triangle with one more column. */
static inline double grow(rank_estimator *e, extreme_value which, const double *column,
                          double diagonal)
{
    const int side = which == LARGEST_VALUE ? 0 : 1;
    growing_vector *const v = &e->vectors[side];
    if (e->sums == SUMS_BY_DLAIC1)
        return lapack_grow_estimate(which, e->found.rank, v->x, e->found.sval[side], column,
                                    diagonal, &v->sine, &v->cosine);
    /* DLAIC1 needs only the dot product of its two vectors: hand it that, times one. */
    return lapack_grow_estimate(which, 1, &(const double){1.0}, e->found.sval[side], &v->dot,
                                diagonal, &v->sine, &v->cosine);
}

bool slicot_lsq_accept_column(rank_estimator *estimator, const double *column, double diagonal)
{
    double largest = fabs(diagonal);
    double smallest = largest;
    if (estimator->found.rank > 0) {
        if (estimator->found.rank <= SCALAR_MAX_RANK)
            extend_short_vectors(estimator->vectors, column, estimator->found.rank - 1);
        else
            estimator->kernels->extend_and_dot(estimator->vectors, column,
                                               estimator->found.rank - 1);
        smallest = grow(estimator, SMALLEST_VALUE, column, diagonal);
        largest = grow(estimator, LARGEST_VALUE, column, diagonal);
    }
    if (!passes(estimator, largest, smallest)) {
        estimator->has_rejected = true;
        estimator->found.sval[estimator->found.rank == 0 ? 0 : 2] = smallest;
        return false;
    }
    estimator->found.sval[0] = largest;
    estimator->found.sval[1] = estimator->found.sval[2] = smallest;
    estimator->found.rank++;
    return true;
}

rank_estimate slicot_lsq_rank_of_triangle(const kernel_table *kernels, const matrix *r,
                                          rank_test test, estimator_sums sums, double *work)
{
    const ptrdiff_t order = smaller(r->rows, r->cols);
    rank_estimator estimator;
    start_estimator(&estimator, test, sums, kernels, work, order);
    for (ptrdiff_t k = 0; k < order && !estimator.has_rejected; k++)
        slicot_lsq_accept_column(&estimator, entry(*r, 0, k), *entry(*r, k, k));
    return estimator.found;
}
