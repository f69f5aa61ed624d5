#include "householder/reflector.h"

#include "householder/long_sum.h"
#include "kernels/magnitudes.h"

/* Of a row or a column. */
static double boosted_squares(matrix x, double boost)
{
    const ptrdiff_t count = x.rows * x.cols;
    const ptrdiff_t step = x.rows == 1 ? x.stride : 1;
    long_sum sum = {0.0, 0.0};
    for (ptrdiff_t start = 0; start < count; start += SCALAR_RUN) {
        double run = 0.0;
        for (ptrdiff_t i = start; i < smaller(start + SCALAR_RUN, count); i++)
            run += (x.data[i * step] * boost) * (x.data[i * step] * boost);
        add_run(&sum, run);
    }
    return sum.value;
}

reflector slicot_lsq_reflector_at_any_scale(double alpha, matrix x)
{
    const double largest = largest_entry(x, WHOLE_MATRIX);
    if (largest == 0.0)
        return (reflector){alpha, 0.0, 1.0, 1.0};
    const double boost = boost_for(fmax(largest, fabs(alpha)));
    return boosted_reflector(alpha, boosted_squares(x, boost), boost);
}

static double norm_from_squares(matrix x, double squares)
{
    if (squares_are_accurate(squares))
        return sqrt(squares);
    if (squares == 0.0 && slicot_lsq_are_zero(x.data, x.rows))
        return 0.0;
    const double boost = boost_for(squares <= SQUARES_LOW ? 0.0 : SQUARES_CLAMP);
    return sqrt(boosted_squares(x, boost)) / boost;
}

void slicot_lsq_norms(const kernel_table *kernels, matrix a, double *norms)
{
    kernels->column_squares(&a, norms);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        norms[j] = norm_from_squares(block(a, 0, j, a.rows, 1), norms[j]);
}
