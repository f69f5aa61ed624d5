#include "qr/rank_estimator.h"

#include "lapack/lapack.h"
#include "runtime/settings.h"
#include "tuning.h"

/* As the kernel extend_and_dot. */
static inline void extend_in_scalar_loop(growing_vector pair[2], const double *z, ptrdiff_t count)
{
    double *const x = pair[0].x;
    double *const y = pair[1].x;
    double x_dot = 0.0;
    double y_dot = 0.0;
    for (ptrdiff_t i = 0; i < count; i++) {
        x_dot += x[i] * z[i];
        y_dot += y[i] * z[i];
        x[i] *= pair[0].sine;
        y[i] *= pair[1].sine;
    }
    x[count] = pair[0].cosine;
    y[count] = pair[1].cosine;
    pair[0].dot = pair[0].sine * x_dot + pair[0].cosine * z[count];
    pair[1].dot = pair[1].sine * y_dot + pair[1].cosine * z[count];
}

/* DLAIC1 needs only its two vectors' dot product: with our own sums, it gets that times one. */
static inline double grow(rank_estimator *e, extreme_value which, const double *column,
                          double diagonal)
{
    growing_vector *const v = &e->vectors[which - 1];
    const double *const value = &e->found->sval[which - 1];
    if (e->sums == OWN_SUMS)
        return lapack_grow_estimate(which, 1, &(const double){1.0}, value, &v->dot, diagonal,
                                    &v->sine, &v->cosine);
    return lapack_grow_estimate(which, e->found->rank, v->x, value, column, diagonal, &v->sine,
                                &v->cosine);
}

/* smax may overflow although no column's norm does, so it grows in smaller units. */
OUT_OF_LINE bool accept_near_overflow(rank_estimator *e, const double *column, double diagonal)
{
    growing_vector *const v = &e->vectors[0];
    if (!isinf(e->found->sval[0]))
        e->shrunk_smax = e->found->sval[0] * SMAX_SHRINK;
    const double shrunk =
        lapack_grow_estimate(LARGEST_VALUE, 1, &(const double){SMAX_SHRINK}, &e->shrunk_smax,
                             &v->dot, diagonal * SMAX_SHRINK, &v->sine, &v->cosine);
    e->shrunk_smax = shrunk;
    return accept_estimates(e, shrunk / SMAX_SHRINK, shrunk * e->test->rcond / SMAX_SHRINK,
                            grow(e, SMALLEST_VALUE, column, diagonal));
}

bool slicot_lsq_accept_later_column(rank_estimator *e, const double *column, double diagonal)
{
    if (e->found->rank <= SCALAR_MAX_RANK)
        extend_in_scalar_loop(e->vectors, column, e->found->rank - 1);
    else
        slicot_lsq_kernels()->extend_and_dot(e->vectors, column, e->found->rank - 1);
    if (e->sums == OWN_SUMS && e->found->sval[0] > NEAR_OVERFLOW)
        return accept_near_overflow(e, column, diagonal);
    const double smax = grow(e, LARGEST_VALUE, column, diagonal);
    return accept_estimates(e, smax, smax * e->test->rcond,
                            grow(e, SMALLEST_VALUE, column, diagonal));
}
