#include "solver/scaling.h"

#include <float.h>
#include <math.h>

/* The range is [SMALL, 1 / SMALL]: the safe minimum over the precision, as in LAPACK's drivers. */
#define SMALL (DBL_MIN / DBL_EPSILON)

scaling slicot_lsq_scaling_into_range(double largest)
{
    if (largest > 0.0 && largest < SMALL)
        return (scaling){largest, SMALL};
    if (largest > 1.0 / SMALL && largest <= DBL_MAX)
        return (scaling){largest, 1.0 / SMALL};
    return NO_SCALING;
}

scaling slicot_lsq_right_sides_scaling(const matrix *b)
{
    double largest = 0.0;
    for (ptrdiff_t j = 0; j < b->cols; j++) {
        const double in_column = largest_entry(block(*b, 0, j, b->rows, 1), WHOLE_MATRIX);
        if (in_column > largest && in_column <= DBL_MAX)
            largest = in_column;
    }
    return slicot_lsq_scaling_into_range(largest);
}

double slicot_lsq_scaled_bound(double value, scaling s)
{
    if (!is_scaled(s))
        return value;
    const double factor = s.to / s.from; /* between 2^-54 and 2^104 */
    return value >= DBL_MAX / fmax(factor, 1.0) ? DBL_MAX : value * factor;
}
