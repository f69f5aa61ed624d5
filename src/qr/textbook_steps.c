/* The algorithm (Businger and Golub): swap in the column of largest partial norm, reflect it onto
 * the diagonal, test the rank, reflect the later columns, and downdate their norms.
 *
 * No update lags. On long columns, textbook_passes.c takes the same step with less traffic. */
#include "qr/textbook_passes.h"

#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

static void take_step(qr_state *qr, ptrdiff_t pivot)
{
    const kernel_table *const kernels = qr->with->kernels;
    const ptrdiff_t k = qr->done;
    swap_in(qr, pivot, 0, 0);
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

/* Of the columns from first to end, once qr->squares has their squares. */
static void take_roots(const qr_state *qr, ptrdiff_t first, ptrdiff_t end)
{
    slicot_lsq_norms_from_squares(block(qr->a, qr->done, first, qr->a.rows - qr->done, end - first),
                                  qr->norms + first);
    memcpy(qr->exact_norms + first, qr->norms + first, (size_t)(end - first) * sizeof(double));
}

static void renew_norms(const textbook_qr *t, ptrdiff_t first, ptrdiff_t end)
{
    const qr_state *const qr = t->qr;
    const matrix columns = block(qr->a, qr->done, first, qr->a.rows - qr->done, end - first);
    slicot_lsq_finish_columns(t, qr->done, first, end);
    slicot_lsq_column_squares(qr->with->kernels, qr->with->team, &columns, qr->squares + first);
    take_roots(qr, first, end);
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

static void update_norms(const textbook_qr *t)
{
    const qr_state *const qr = t->qr;
    for (ptrdiff_t j = qr->done; j < qr->a.cols; j++) {
        const ptrdiff_t start = j;
        while (j < qr->a.cols && !downdate_norm(qr, j))
            j++;
        if (j > start)
            renew_norms(t, start, j);
    }
}

/* With a margin, so that the squares are sure to be in range. */
static bool is_well_in_range(double norm)
{
    return norm > 2.0 * sqrt(SQUARES_LOW) && norm < 0.5 * sqrt(SQUARES_HIGH);
}

static inline void take_either_step(textbook_qr *t, ptrdiff_t pivot)
{
    if (t->qr->a.rows < TWO_PASS_MIN_ROWS)
        take_step(t->qr, pivot);
    else
        slicot_lsq_step_in_two_passes(t, pivot);
}

static void take_pivoted_steps(textbook_qr *t)
{
    qr_state *const qr = t->qr;
    take_roots(qr, qr->done, qr->a.cols);
    ptrdiff_t pivot = largest_from(qr->norms, qr->done, qr->a.cols);
    const bool was_in_range = is_well_in_range(qr->norms[pivot]);
    while (is_well_in_range(qr->norms[pivot]) == was_in_range) {
        take_either_step(t, qr->done < qr->initial ? qr->done : pivot);
        if (is_finished(qr))
            return;
        update_norms(t);
        pivot = largest_from(qr->norms, qr->done, qr->a.cols);
    }
}

void slicot_lsq_textbook_steps(qr_state *qr, ptrdiff_t count)
{
    if (qr->done + 1 == qr->a.cols) { /* there is no pivot to choose, and nothing to update */
        take_step(qr, qr->done);
        return;
    }
    textbook_qr t = {.qr = qr};
    const ptrdiff_t end = qr->done + count;
    if (end > qr->initial || qr->size != IN_RANGE)
        take_pivoted_steps(&t);
    else /* no norm is needed */
        while (qr->done < end && !is_finished(qr))
            take_either_step(&t, qr->done);
    slicot_lsq_finish_columns(&t, qr->done, qr->done, qr->a.cols);
}
