/* Householder reflectors in DLARFG's convention: (I - tau [1; v] [1; v]') [alpha; x] = [beta; 0],
 * with beta of the sign opposite to alpha's, or tau = 0 and beta = alpha if x = 0. */
#ifndef SLICOT_LSQ_REFLECTOR_H
#define SLICOT_LSQ_REFLECTOR_H

#include "kernels/kernels.h"

#include <math.h>

/* Planned without changing x, so that a column can still be rejected: v = (x prescale) factor. */
typedef struct {
    double beta;
    double tau;
    double factor;
    double prescale; /* 1 unless the squares are out of range */
} reflector;

static inline reflector reflector_in_range(double alpha, double x_squares)
{
    const double beta = -copysign(sqrt(alpha * alpha + x_squares), alpha);
    return (reflector){beta, (beta - alpha) / beta, 1.0 / (alpha - beta), 1.0};
}

/* From the squares of x boost. Of the two multipliers of x the larger goes first, so that nothing
 * underflows on the way. */
static inline reflector boosted_reflector(double alpha, double x_squares, double boost)
{
    reflector h = reflector_in_range(alpha * boost, x_squares);
    if (boost != 1.0) {
        h.beta /= boost;
        h.prescale = boost > 1.0 ? boost : h.factor;
        h.factor = boost > 1.0 ? h.factor : boost;
    }
    return h;
}

reflector slicot_lsq_reflector_at_any_scale(double alpha, matrix x);

/* x is a row or a column, and x_squares the sum of the squares of x boost, or a clamped one. */
static inline reflector plan_reflector(double alpha, matrix x, double x_squares, double boost)
{
    if (x.rows == 0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    if (squares_are_accurate(x_squares) && fabs(alpha) * boost < SQUARES_CLAMP)
        return boosted_reflector(alpha, x_squares, boost);
    return slicot_lsq_reflector_at_any_scale(alpha, x);
}

static inline void apply_prescale(const reflector *h, matrix column)
{
    for (ptrdiff_t i = 0; h->prescale != 1.0 && i < column.rows; i++)
        column.data[i] *= h->prescale;
}

/* Overwrites alpha with beta and the column x with v. Returns tau. */
static inline double make_reflector(const kernel_table *kernels, double *alpha, matrix x)
{
    const reflector h = plan_reflector(*alpha, x, kernels->column_squares(&x, NULL), 1.0);
    apply_prescale(&h, x);
    kernels->scale(x.data, x.rows, h.factor);
    *alpha = h.beta;
    return h.tau;
}

/* |boost x|^2 in one run, for entries that need no clamp. */
static inline double short_squares(const double *x, ptrdiff_t count, double boost)
{
    double squares = 0.0;
    for (ptrdiff_t i = 0; i < count; i++)
        squares += (x[i] * boost) * (x[i] * boost);
    return squares;
}

/* (boost x)'(boost y) in scalar loops, for a row or a column x. The terms go in runs, which are
 * added with Kahan's compensation, so the error does not grow with the length. */
enum { SCALAR_RUN = 64 };
double slicot_lsq_long_dot(matrix x, const double *y, ptrdiff_t y_step, double boost);

/* Applies I - tau [1; z] [1; z]' to [head; x] in scalar loops. z is a row; x's entries are step
 * apart. */
static inline void reflect_in_scalar_loops(double tau, matrix z, double *head, double *x,
                                           ptrdiff_t step)
{
    double dot = z.cols > SCALAR_RUN ? *head + slicot_lsq_long_dot(z, x, step, 1.0) : *head;
    for (ptrdiff_t j = 0; j < z.cols && z.cols <= SCALAR_RUN; j++)
        dot += *entry(z, 0, j) * x[j * step];
    const double weight = tau * dot;
    *head -= weight;
    for (ptrdiff_t j = 0; j < z.cols; j++)
        x[j * step] -= weight * *entry(z, 0, j);
}

/* Of a column, in scalar loops. */
double slicot_lsq_norm_at_any_scale(matrix x);

/* Turns the kernels' sums of squares of a's columns into their Euclidean norms, at any scale. */
void slicot_lsq_norms_from_squares(matrix a, double *norms);

#endif
