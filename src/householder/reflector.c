#include "householder/reflector.h"

#include "kernels/magnitudes.h"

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
    const double largest = largest_entry(x, WHOLE_MATRIX);
    if (largest == 0.0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    const double boost = boost_for(fmax(largest, fabs(alpha)));
    return boosted_reflector(alpha, boosted_squares(x, boost), boost);
}

/* For entries under 2^-300, whose boost need not wait for the largest to be found. */
static double tiny_norm(const kernel_table *kernels, matrix x)
{
    enum { CHUNK = 128 };
    const double boost = boost_for(0.0);
    double boosted[CHUNK];
    double squares = 0.0;
    for (ptrdiff_t first = 0; first < x.rows; first += CHUNK) {
        const ptrdiff_t count = smaller(CHUNK, x.rows - first);
        for (ptrdiff_t i = 0; i < count; i++)
            boosted[i] = x.data[first + i] * boost;
        squares += kernels->sum_squares(boosted, count);
    }
    return sqrt(squares) / boost;
}

double slicot_lsq_norm(const kernel_table *kernels, matrix x)
{
    const double squares = kernels->sum_squares(x.data, x.rows);
    if (squares_are_accurate(squares))
        return sqrt(squares);
    if (squares <= SQUARES_LOW)
        return tiny_norm(kernels, x);
    const double boost = boost_for(SQUARES_CLAMP);
    return sqrt(boosted_squares(x, boost)) / boost;
}
