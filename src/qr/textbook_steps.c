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

static void renew_norms(const qr_state *qr, ptrdiff_t j, ptrdiff_t count)
{
    const matrix columns = block(qr->a, qr->done, j, qr->a.rows - qr->done, count);
    slicot_lsq_norms(qr->with->kernels, columns, qr->norms + j);
    memcpy(qr->exact_norms + j, qr->norms + j, (size_t)count * sizeof(double));
}

/* norm^2 = norm^2 - R(k, j)^2 for the newest row k. False if that would leave too few digits. */
static bool downdate_norm(const qr_state *qr, ptrdiff_t j)
{
    const double in_r = *entry(qr->a, qr->done - 1, j);
    if (qr->norms[j] == 0.0 || in_r == 0.0)
        return true;
    const double part = fabs(in_r) / qr->norms[j];
    const double rest = (1.0 + part) * (1.0 - part);
    const double wear = qr->norms[j] / qr->exact_norms[j];
    if (!(rest * wear * wear > DOWNDATE_LIMIT))
        return false;
    qr->norms[j] *= sqrt(rest);
    return true;
}

static void update_norms(const qr_state *qr)
{
    for (ptrdiff_t j = qr->done; j < qr->a.cols; j++) {
        const ptrdiff_t start = j;
        while (j < qr->a.cols && !downdate_norm(qr, j))
            j++;
        if (j > start)
            renew_norms(qr, start, j - start);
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
    renew_norms(qr, first, qr->a.cols - first);
    for (ptrdiff_t k = first; !is_finished(qr); k++) {
        const ptrdiff_t largest = largest_from(qr->norms, k, qr->a.cols);
        if (span == UNTIL_IN_RANGE && k > first && is_well_in_range(qr->norms[largest]))
            return;
        swap_in(qr, k < qr->initial ? k : largest, 0, 0);
        slicot_lsq_householder_step(qr);
        if (!is_finished(qr))
            update_norms(qr);
    }
}
