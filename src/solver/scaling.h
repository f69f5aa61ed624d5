/* Scaling of a matrix whose largest entry is too near underflow or overflow. */
#ifndef SLICOT_LSQ_SCALING_H
#define SLICOT_LSQ_SCALING_H

#include "kernels/magnitudes.h"
#include "lapack/lapack.h"

/* Multiplication by to / from. Both are 1 for a matrix that is in range. */
typedef struct {
    double from;
    double to;
} scaling;

typedef struct {
    scaling a;
    scaling b;
} problem_scaling;

#define NO_SCALING ((scaling){1.0, 1.0})

static inline bool is_scaled(scaling s)
{
    return s.from != s.to;
}

static inline scaling inverse(scaling s)
{
    return (scaling){s.to, s.from};
}

static inline void rescale(matrix a, matrix_part part, scaling s)
{
    if (is_scaled(s) && a.rows > 0 && a.cols > 0)
        lapack_rescale(a, part, s.from, s.to);
}

/* The scaling for a matrix with this largest entry; none if that is zero or infinite. */
static inline scaling scaling_into_range(double largest)
{
    if (largest > 0.0 && largest < SAFE_LOW)
        return (scaling){largest, SAFE_LOW};
    if (largest > SAFE_HIGH && largest <= DBL_MAX)
        return (scaling){largest, SAFE_HIGH};
    return NO_SCALING;
}

/* The scaling for b, judged by its finite columns so that the others cannot spoil them. */
static inline scaling right_sides_scaling(const matrix *b)
{
    return scaling_into_range(largest_in_finite_columns(b));
}

/* value >= 0 times the scaling, at most the largest finite number unless nothing is scaled. */
static inline double scaled_bound(double value, scaling s)
{
    if (!is_scaled(s))
        return value;
    const double factor = s.to / s.from; /* between 2^-54 and 2^104 */
    return value >= DBL_MAX / fmax(factor, 1.0) ? DBL_MAX : value * factor;
}

#endif
