#include "qr/careful_steps.h"

#include "householder/reflector.h"
#include "qr/householder_step.h"

static double unreduced_norm(const qr_state *qr, ptrdiff_t j)
{
    const ptrdiff_t k = qr->done;
    return slicot_lsq_norm(qr->with->kernels, block(qr->a, k, j, qr->a.rows - k, 1));
}

/* Takes the newest row of R out of the norms. */
static void downdate_norms(const qr_state *qr, double *norms, double *exact_norms)
{
    const ptrdiff_t k = qr->done;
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

void slicot_lsq_careful_steps(qr_state *qr)
{
    const ptrdiff_t cols = qr->a.cols;
    double *const norms = qr->work;
    double *const exact_norms = qr->work + cols;
    for (ptrdiff_t j = qr->done; j < cols; j++)
        norms[j] = exact_norms[j] = unreduced_norm(qr, j);

    for (ptrdiff_t k = qr->done; !is_finished(qr); k++) {
        ptrdiff_t pivot = k;
        for (ptrdiff_t j = k + 1; j < cols; j++)
            if (norms[j] > norms[pivot])
                pivot = j;
        swap_columns(qr, k, pivot);
        swap_numbers(norms, k, pivot);
        swap_numbers(exact_norms, k, pivot);

        if (slicot_lsq_householder_step(qr, qr->a.rows, cols))
            apply_reflector(qr->with->kernels, &qr->a, k, qr->tau[k], &qr->b);
        if (!is_finished(qr))
            downdate_norms(qr, norms, exact_norms);
    }
}
