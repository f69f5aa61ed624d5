/* The RZ step in scalar loops, without scratch. */
#include "householder/factors.h"
#include "householder/long_sum.h"
#include "householder/reflector.h"

/* start + z x, where z is a row and x's entries are step apart. */
static inline double add_dot(double start, matrix z, const double *x, ptrdiff_t step)
{
    for (ptrdiff_t j = 0; j < z.cols; j++)
        start += *entry(z, 0, j) * x[j * step];
    return start;
}

OUT_OF_LINE double long_dot(matrix z, const double *x, ptrdiff_t step)
{
    long_sum sum = {0.0, 0.0};
    for (ptrdiff_t j = 0; j < z.cols; j += SCALAR_RUN)
        add_run(&sum, add_dot(0.0, block(z, 0, j, 1, smaller(SCALAR_RUN, z.cols - j)), x + j * step,
                              step));
    return sum.value;
}

static inline reflector plan_for_row(double alpha, matrix z)
{
    if (z.cols > SCALAR_RUN)
        return slicot_lsq_reflector_at_any_scale(alpha, z);
    double squares = 0.0;
    for (ptrdiff_t j = 0; j < z.cols; j++) {
        const double size = fabs(*entry(z, 0, j));
        squares += size < SQUARES_CLAMP ? size * size : SQUARES_HIGH;
    }
    return plan_reflector(alpha, z, squares);
}

/* Applies I - tau [1; z] [1; z]' to [head; x]. */
static inline void reflect_in_place(double tau, matrix z, double *head, double *x, ptrdiff_t step)
{
    const double dot =
        z.cols > SCALAR_RUN ? *head + long_dot(z, x, step) : add_dot(*head, z, x, step);
    const double weight = tau * dot;
    *head -= weight;
    for (ptrdiff_t j = 0; j < z.cols; j++)
        x[j * step] -= weight * *entry(z, 0, j);
}

void slicot_lsq_factor_rz_in_place(const matrix *rows, double *tau)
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
            reflect_in_place(h.tau, z, entry(r, i, k), entry(r12, i, 0), r12.stride);
    }
}

void slicot_lsq_apply_zt_in_place(const matrix *rows, const double *tau, const matrix *targets)
{
    const matrix r = *rows;
    const matrix x = *targets;
    for (ptrdiff_t k = 0; k < r.rows; k++) {
        const matrix z = {entry(r, k, r.rows), 1, r.cols - r.rows, r.stride};
        for (ptrdiff_t j = 0; j < x.cols && tau[k] != 0.0; j++)
            reflect_in_place(tau[k], z, entry(x, k, j), entry(x, r.rows, j), 1);
    }
}
