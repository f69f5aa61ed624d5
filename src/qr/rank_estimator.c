#include "qr/rank_estimator.h"

#include "kernels/compiler.h"
#include "lapack/lapack.h"
#include "runtime/settings.h"
#include "runtime/tuning.h"

/* Makes each x [sine x; cosine], of so many entries in all. */
static inline void extend(const growing_vector pair[2], ptrdiff_t order)
{
    double *const x = pair[0].x;
    double *const y = pair[1].x;
    const double x_sine = pair[0].sine;
    const double y_sine = pair[1].sine;
    if (order > SCALAR_MAX_SCALED) {
        const kernel_table *const kernels = slicot_lsq_kernels();
        kernels->scale(x, order - 1, x_sine);
        kernels->scale(y, order - 1, y_sine);
    } else {
        for (ptrdiff_t i = 0; i + 1 < order; i++) {
            x[i] *= x_sine;
            y[i] *= y_sine;
        }
    }
    x[order - 1] = pair[0].cosine;
    y[order - 1] = pair[1].cosine;
}

static inline double grow(const rank_estimate *found, growing_vector *v, extreme_value which,
                          const double *column, double diagonal)
{
    return lapack_grow_estimate(which, found->rank, v->x, &found->sval[which - 1], column, diagonal,
                                &v->sine, &v->cosine);
}

/* DLAIC1 needs only the dot product of its two vectors: hand it that, times one. */
static inline double grow_from_dot(const rank_estimate *found, growing_vector *v,
                                   extreme_value which, double diagonal)
{
    return lapack_grow_estimate(which, 1, &(const double){1.0}, &found->sval[which - 1], &v->dot,
                                diagonal, &v->sine, &v->cosine);
}

/* As the kernel extend_and_dot. */
static inline void extend_and_dot(growing_vector pair[2], const double *z, ptrdiff_t count)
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

SPECIALIZED bool accept_later(rank_estimator *e, const double *column, double diagonal)
{
    const rank_estimate *const found = e->found;
    if (e->sums == SUMS_BY_DLAIC1) {
        extend(e->vectors, found->rank);
        const double smallest = grow(found, &e->vectors[1], SMALLEST_VALUE, column, diagonal);
        return accept_estimates(e, grow(found, &e->vectors[0], LARGEST_VALUE, column, diagonal),
                                smallest);
    }
    if (e->kernels == NULL || found->rank <= SCALAR_MAX_RANK)
        extend_and_dot(e->vectors, column, found->rank - 1);
    else
        e->kernels->extend_and_dot(e->vectors, column, found->rank - 1);
    const double largest = grow_from_dot(found, &e->vectors[0], LARGEST_VALUE, diagonal);
    return accept_estimates(e, largest,
                            grow_from_dot(found, &e->vectors[1], SMALLEST_VALUE, diagonal));
}

bool slicot_lsq_accept_later_column(rank_estimator *e, const double *column, double diagonal)
{
    return accept_later(e, column, diagonal);
}

void slicot_lsq_accept_later_columns(rank_estimator *e, const matrix *r, ptrdiff_t order)
{
    const matrix t = *r;
    for (ptrdiff_t k = 1; k < order; k++)
        if (!accept_later(e, entry(t, 0, k), *entry(t, k, k)))
            return;
}
