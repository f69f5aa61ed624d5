/* The classical algorithm (Businger and Golub) on norms, not their squares: right at any scale. */
#include "solver/reflector.h"
#include "solver/truncated_qr.h"

bool slicot_lsq_householder_step(truncated_qr *qr, ptrdiff_t end)
{
    const ptrdiff_t k = qr->estimator.rank;
    double *const diagonal = entry(qr->a, k, k);
    const matrix below = column_vector(diagonal + 1, qr->a.rows - k - 1);
    const reflector h = plan_for_column(qr->kernels, *diagonal, below);
    if (!slicot_lsq_accept_column(&qr->estimator, entry(qr->a, 0, k), h.beta))
        return false;
    store_reflector(qr->kernels, &h, diagonal, below);
    qr->tau[k] = h.tau;
    const matrix later = block(qr->a, 0, k + 1, qr->a.rows, end - k - 1);
    apply_reflector(qr->kernels, &qr->a, k, h.tau, &later);
    return true;
}

static double unreduced_norm(const truncated_qr *qr, ptrdiff_t j)
{
    const ptrdiff_t k = qr->estimator.rank;
    return slicot_lsq_norm(qr->kernels, block(qr->a, k, j, qr->a.rows - k, 1));
}

/* Takes the newest row of R out of the norms. */
static void downdate_norms(const truncated_qr *qr, double *norms, double *exact_norms)
{
    const ptrdiff_t k = qr->estimator.rank;
    for (ptrdiff_t j = k; j < qr->a.cols; j++) {
        if (norms[j] == 0.0)
            continue;
        const double part = fabs(*entry(qr->a, k - 1, j)) / norms[j];
        const double rest = (1.0 + part) * (1.0 - part);
        const double wear = norms[j] / exact_norms[j];
        if (rest * wear * wear > DOWNDATE_LIMIT)
            norms[j] *= sqrt(rest);
        else
            norms[j] = exact_norms[j] = unreduced_norm(qr, j);
    }
}

void slicot_lsq_careful_steps(truncated_qr *qr, const matrix *carried)
{
    const ptrdiff_t cols = qr->a.cols;
    double *const norms = qr->work;
    double *const exact_norms = qr->work + cols;
    for (ptrdiff_t j = qr->estimator.rank; j < cols; j++)
        norms[j] = exact_norms[j] = unreduced_norm(qr, j);

    for (ptrdiff_t k = qr->estimator.rank; !is_finished(qr); k++) {
        ptrdiff_t pivot = k;
        for (ptrdiff_t j = k + 1; j < cols; j++)
            if (norms[j] > norms[pivot])
                pivot = j;
        swap_columns(qr, k, pivot);
        swap_numbers(norms, k, pivot);
        swap_numbers(exact_norms, k, pivot);

        if (slicot_lsq_householder_step(qr, cols))
            apply_reflector(qr->kernels, &qr->a, k, qr->tau[k], carried);
        if (!is_finished(qr))
            downdate_norms(qr, norms, exact_norms);
    }
}
