/* The algorithm (Businger and Golub): swap in the column of largest partial norm, reflect it onto
 * the diagonal, test the rank, reflect the later columns, and downdate their norms. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

void slicot_lsq_householder_step(qr_state *qr)
{
    const kernel_table *const kernels = qr->with->kernels;
    const ptrdiff_t k = qr->done;
    const matrix column = block(qr->a, 0, k, qr->a.rows, 1);
    const ptrdiff_t reach = slicot_lsq_reach(&column, k + 1);
    const matrix below = column_vector(column.data + k + 1, reach - k - 1);
    /* H = I - tau v v', with H x = (beta, 0, ..., 0)' */
    const reflector h = plan_for_column(kernels, column.data[k], below);
    if (!take_column(qr, column.data, h.beta))
        return;
    store_reflector(kernels, &h, column.data + k, below);
    qr->tau[k] = h.tau;
    /* C = H C */
    const matrix later = block(qr->a, 0, k + 1, reach, qr->a.cols - k - 1);
    apply_reflector(kernels, &qr->a, k, h.tau, &later);
}

static void renew_norm(const qr_state *qr, ptrdiff_t j)
{
    const ptrdiff_t k = qr->done;
    qr->norms[j] = slicot_lsq_norm(qr->with->kernels, block(qr->a, k, j, qr->a.rows - k, 1));
    qr->exact_norms[j] = qr->norms[j];
}

/* norm^2 = norm^2 - R(k, j)^2 for the newest row k, unless that leaves too few digits. */
static void downdate_norms(const qr_state *qr)
{
    const ptrdiff_t k = qr->done;
    for (ptrdiff_t j = k; j < qr->a.cols; j++) {
        if (qr->norms[j] == 0.0 || *entry(qr->a, k - 1, j) == 0.0)
            continue;
        const double part = fabs(*entry(qr->a, k - 1, j)) / qr->norms[j];
        const double rest = (1.0 + part) * (1.0 - part);
        const double wear = qr->norms[j] / qr->exact_norms[j];
        if (rest * wear * wear > DOWNDATE_LIMIT)
            qr->norms[j] *= sqrt(rest);
        else
            renew_norm(qr, j);
    }
}

/* With a margin, so that the squares are sure to be in range. */
static bool is_well_in_range(double norm)
{
    return norm > 2.0 * sqrt(SQUARES_LOW) && norm < 0.5 * sqrt(SQUARES_HIGH);
}

void slicot_lsq_textbook_steps(qr_state *qr, step_span span)
{
    const ptrdiff_t first = qr->done;
    for (ptrdiff_t j = first; j < qr->a.cols; j++)
        renew_norm(qr, j);
    for (ptrdiff_t k = first; !is_finished(qr); k++) {
        ptrdiff_t largest = k;
        for (ptrdiff_t j = k + 1; j < qr->a.cols; j++)
            if (qr->norms[j] > qr->norms[largest])
                largest = j;
        if (span == UNTIL_IN_RANGE && k > first && is_well_in_range(qr->norms[largest]))
            return;
        swap_in(qr, k < qr->initial ? k : largest, 0, 0);
        slicot_lsq_householder_step(qr);
        if (!is_finished(qr))
            downdate_norms(qr);
    }
}
