#include "qr/householder_step.h"

#include "householder/reflector.h"

bool slicot_lsq_householder_step(qr_state *qr, ptrdiff_t reach, ptrdiff_t end)
{
    const ptrdiff_t k = qr->done;
    double *const diagonal = entry(qr->a, k, k);
    const matrix below = column_vector(diagonal + 1, reach - k - 1);
    const reflector h = plan_for_column(qr->with->kernels, *diagonal, below);
    if (!take_column(qr, entry(qr->a, 0, k), h.beta))
        return false;
    store_reflector(qr->with->kernels, &h, diagonal, below);
    qr->tau[k] = h.tau;
    const matrix later = block(qr->a, 0, k + 1, reach, end - k - 1);
    apply_reflector(qr->with->kernels, &qr->a, k, h.tau, &later);
    return true;
}
