#include "solver/rank_estimator.h"

#include "lapack/lapack.h"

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

static void grow(const rank_estimator *e, const double *column, double diagonal,
                 grown_estimate *largest, grown_estimate *smallest)
{
    if (e->rank == 0) {
        *largest = *smallest = (grown_estimate){fabs(diagonal), 0.0, 1.0};
    } else if (e->test.path == TUNED_PATH) {
        /* DLAIC1 needs only the dot product of its two vectors: hand it that, times one. */
        const double one = 1.0;
        double dots[2];
        e->kernels->dot_pair(e->largest_vector, e->smallest_vector, column, e->rank, dots);
        lapack_grow_estimate(SMALLEST_VALUE, 1, &one, e->sval[1], &dots[1], diagonal, smallest);
        lapack_grow_estimate(LARGEST_VALUE, 1, &one, e->sval[0], &dots[0], diagonal, largest);
    } else {
        lapack_grow_estimate(SMALLEST_VALUE, e->rank, e->smallest_vector, e->sval[1], column,
                             diagonal, smallest);
        lapack_grow_estimate(LARGEST_VALUE, e->rank, e->largest_vector, e->sval[0], column,
                             diagonal, largest);
    }
}

bool slicot_lsq_accept_column(rank_estimator *estimator, const double *column, double diagonal)
{
    const ptrdiff_t rank = estimator->rank;
    grown_estimate largest;
    grown_estimate smallest;
    grow(estimator, column, diagonal, &largest, &smallest);

    if (!passes(estimator, largest.value, smallest.value)) {
        estimator->has_rejected = true;
        estimator->sval[rank == 0 ? 0 : 2] = smallest.value;
        return false;
    }
    estimator->kernels->scale(estimator->largest_vector, rank, largest.sine);
    estimator->kernels->scale(estimator->smallest_vector, rank, smallest.sine);
    estimator->largest_vector[rank] = largest.cosine;
    estimator->smallest_vector[rank] = smallest.cosine;
    estimator->sval[0] = largest.value;
    estimator->sval[1] = estimator->sval[2] = smallest.value;
    estimator->rank++;
    return true;
}
