#include "solver/reflector.h"

#include "solver/scaling.h"

static double largest_of(double *x, ptrdiff_t count)
{
    return slicot_lsq_largest_entry((matrix){x, count, 1, count}, WHOLE_MATRIX);
}

/* An exact factor that brings a vector with this largest entry to where squares are safe. */
static double boost_for(double largest)
{
    if (largest > 0x1p300)
        return 0x1p-600;
    return largest < 0x1p-300 ? 0x1p700 : 1.0;
}

static double boosted_squares(const double *x, ptrdiff_t count, double boost)
{
    double sum = 0.0;
    for (ptrdiff_t i = 0; i < count; i++)
        sum += (x[i] * boost) * (x[i] * boost);
    return sum;
}

reflector slicot_lsq_reflector_at_any_scale(double alpha, double *x, ptrdiff_t count)
{
    const double largest = largest_of(x, count);
    if (largest == 0.0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    const double boost = boost_for(fmax(largest, fabs(alpha)));
    reflector h = reflector_in_range(alpha * boost, boosted_squares(x, count, boost));
    h.beta /= boost;
    h.boost = boost;
    return h;
}

double slicot_lsq_norm(const kernel_table *kernels, double *x, ptrdiff_t count)
{
    const double squares = kernels->sum_squares(x, count);
    if (squares_are_accurate(squares))
        return sqrt(squares);
    const double largest = largest_of(x, count);
    const double boost = boost_for(largest);
    return largest == 0.0 ? 0.0 : sqrt(boosted_squares(x, count, boost)) / boost;
}
