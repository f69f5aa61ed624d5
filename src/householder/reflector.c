#include "householder/reflector.h"

#include "kernels/magnitudes.h"

double slicot_lsq_long_dot(matrix x, const double *y, ptrdiff_t y_step, double boost)
{
    const ptrdiff_t count = x.rows * x.cols;
    const ptrdiff_t step = x.rows == 1 ? x.stride : 1;
    double sum = 0.0;
    double excess = 0.0; /* what rounding has added to the sum */
    for (ptrdiff_t start = 0; start < count; start += SCALAR_RUN) {
        double run = 0.0;
        for (ptrdiff_t i = start; i < smaller(start + SCALAR_RUN, count); i++)
            run += (x.data[i * step] * boost) * (y[i * y_step] * boost);
        const double total = sum + (run - excess);
        excess = isfinite(total) ? (total - sum) - (run - excess) : 0.0;
        sum = total;
    }
    return sum;
}

reflector slicot_lsq_reflector_at_any_scale(double alpha, matrix x)
{
    const double largest = largest_entry(x, WHOLE_MATRIX);
    if (largest == 0.0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    const double boost = boost_for(fmax(largest, fabs(alpha)));
    const double squares = slicot_lsq_long_dot(x, x.data, x.rows == 1 ? x.stride : 1, boost);
    return boosted_reflector(alpha, squares, boost);
}

double slicot_lsq_norm_at_any_scale(matrix x)
{
    const double boost = boost_for(largest_entry(x, WHOLE_MATRIX));
    return sqrt(slicot_lsq_long_dot(x, x.data, 1, boost)) / boost;
}

static double norm_from_squares(matrix x, double squares)
{
    if (squares_are_accurate(squares))
        return sqrt(squares);
    return squares == 0.0 && slicot_lsq_are_zero(x.data, x.rows) ? 0.0
                                                                 : slicot_lsq_norm_at_any_scale(x);
}

void slicot_lsq_norms_from_squares(matrix a, double *norms)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        norms[j] = norm_from_squares(block(a, 0, j, a.rows, 1), norms[j]);
}
