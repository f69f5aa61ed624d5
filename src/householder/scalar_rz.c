/* The RZ step in scalar loops, without scratch. */
#include "householder/factors.h"
#include "householder/reflector.h"

static inline reflector plan_for_row(double alpha, matrix z)
{
    if (z.cols > SCALAR_RUN)
        return slicot_lsq_reflector_at_any_scale(alpha, z);
    double squares = 0.0;
    for (ptrdiff_t j = 0; j < z.cols; j++) {
        const double size = fabs(*entry(z, 0, j));
        squares += size < SQUARES_CLAMP ? size * size : SQUARES_HIGH;
    }
    return plan_reflector(alpha, z, squares, 1.0);
}

void slicot_lsq_factor_rz_in_scalar_loops(const matrix *rows, double *tau)
{
    const matrix r = *rows;
    const matrix r12 = trailing(r, 0, r.rows);
    for (ptrdiff_t k = r.rows - 1; k >= 0; k--) {
        const matrix z = {entry(r12, k, 0), 1, r12.cols, r12.stride};
        const reflector h = plan_for_row(*entry(r, k, k), z);
        *entry(r, k, k) = h.beta;
        tau[k] = h.tau;
        for (ptrdiff_t j = 0; j < z.cols; j++)
            *entry(z, 0, j) = *entry(z, 0, j) * h.prescale * h.factor;
        for (ptrdiff_t i = k - 1; i >= 0 && h.tau != 0.0; i--)
            reflect_in_scalar_loops(h.tau, z, entry(r, i, k), entry(r12, i, 0), r12.stride);
    }
}

void slicot_lsq_apply_zt_in_scalar_loops(const matrix *rows, const double *tau,
                                         const matrix *targets)
{
    const matrix r = *rows;
    const matrix x = *targets;
    for (ptrdiff_t k = 0; k < r.rows; k++) {
        const matrix z = {entry(r, k, r.rows), 1, r.cols - r.rows, r.stride};
        for (ptrdiff_t j = 0; j < x.cols && tau[k] != 0.0; j++)
            reflect_in_scalar_loops(tau[k], z, entry(x, k, j), entry(x, r.rows, j), 1);
    }
}
