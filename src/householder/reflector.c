#include "householder/reflector.h"

#include "kernels/magnitudes.h"

/* An exact factor that brings a vector with this largest entry to where squares are safe. */
static double boost_for(double largest)
{
    if (largest > 0x1p300)
        return 0x1p-600;
    return largest < 0x1p-300 ? 0x1p700 : 1.0;
}

static double boosted_squares(matrix x, double boost)
{
    double sum = 0.0;
    for (ptrdiff_t j = 0; j < x.cols; j++) {
        for (ptrdiff_t i = 0; i < x.rows; i++) {
            const double boosted = *entry(x, i, j) * boost;
            sum += boosted * boosted;
        }
    }
    return sum;
}

reflector slicot_lsq_reflector_at_any_scale(double alpha, matrix x)
{
    const double largest = slicot_lsq_largest_entry(x, WHOLE_MATRIX);
    if (largest == 0.0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    const double boost = boost_for(fmax(largest, fabs(alpha)));
    reflector h = reflector_in_range(alpha * boost, boosted_squares(x, boost));
    h.beta /= boost;
    h.boost = boost;
    return h;
}

double slicot_lsq_norm(const kernel_table *kernels, matrix x)
{
    const double squares = kernels->sum_squares(x.data, x.rows);
    if (squares_are_accurate(squares))
        return sqrt(squares);
    const double largest = slicot_lsq_largest_entry(x, WHOLE_MATRIX);
    const double boost = boost_for(largest);
    return largest == 0.0 ? 0.0 : sqrt(boosted_squares(x, boost)) / boost;
}
