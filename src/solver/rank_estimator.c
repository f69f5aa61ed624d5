#include "solver/rank_estimator.h"

#include "lapack/lapack.h"
#include "solver/tuning.h"

#include <math.h>

/* Every comparison fails on a NaN, which so ends the factorization. */
static bool passes(const rank_estimator *estimator, double largest, double smallest)
{
    const rank_test *const test = &estimator->test;
    if (!(test->svlmax * test->rcond <= smallest))
        return false;
    if (test->path == TUNED_PATH)
        return largest * test->rcond < smallest;
    return smallest > 0.0 && (estimator->rank == 0 || largest * test->rcond <= smallest);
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
    if (e->test.path == LAPACK_PATH)
        return lapack_grow_estimate(which, e->rank, v->x, e->sval[side], column, diagonal, &v->sine,
                                    &v->cosine);
    /* DLAIC1 needs only the dot product of its two vectors: hand it that, times one. */
    return lapack_grow_estimate(which, 1, &(const double){1.0}, e->sval[side], &v->dot, diagonal,
                                &v->sine, &v->cosine);
}

bool slicot_lsq_accept_column(rank_estimator *estimator, const double *column, double diagonal)
{
    double largest = fabs(diagonal);
    double smallest = largest;
    if (estimator->rank > 0) {
        if (estimator->rank <= SCALAR_MAX_RANK)
            extend_short_vectors(estimator->vectors, column, estimator->rank - 1);
        else
            estimator->kernels->extend_and_dot(estimator->vectors, column, estimator->rank - 1);
        smallest = grow(estimator, SMALLEST_VALUE, column, diagonal);
        largest = grow(estimator, LARGEST_VALUE, column, diagonal);
    }
    if (!passes(estimator, largest, smallest)) {
        estimator->has_rejected = true;
        estimator->sval[estimator->rank == 0 ? 0 : 2] = smallest;
        return false;
    }
    estimator->sval[0] = largest;
    estimator->sval[1] = estimator->sval[2] = smallest;
    estimator->rank++;
    return true;
}
