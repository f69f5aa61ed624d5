#include "qr/pivoted_qr.h"

#include "householder/block_reflector.h"
#include "householder/reflector.h"
#include "qr/blocked_steps.h"
#include "qr/careful_steps.h"
#include "qr/fused_steps.h"
#include "qr/initial_steps.h"
#include "qr/permutation.h"

/* Applies the reflectors from first on to the right-hand sides, in blocks if there is memory. */
static void apply_remaining_reflectors(const qr_state *qr, ptrdiff_t first)
{
    const ptrdiff_t end = qr->done;
    block_reflector h;
    if (!slicot_lsq_acquire_block(qr->with, &h, qr->a.rows - first, qr->b.cols)) {
        for (ptrdiff_t k = first; k < end; k++)
            apply_reflector(qr->with->kernels, &qr->a, k, qr->tau[k], &qr->b);
        return;
    }
    const ptrdiff_t width = h.t_lower.cols;
    for (ptrdiff_t k = first; k < end; k += width) {
        const matrix panel = block(qr->a, k, k, qr->a.rows - k, smaller(width, end - k));
        slicot_lsq_open_panel(&h, panel, 0, qr->tau + k);
        slicot_lsq_apply_block(&h, NULL, trailing(qr->b, k, 0));
        slicot_lsq_close_panel(&h);
    }
    scratch_release(&qr->with->scratch);
}

/* Goes on from the columns done, with the others' squares in work. */
static void pivot_the_rest(qr_state *qr, double largest_squares)
{
    const ptrdiff_t steps = smaller(qr->a.rows, qr->a.cols);
    const bool in_range = squares_are_accurate(largest_squares);
    if (in_range && is_worth_blocking(qr))
        slicot_lsq_blocked_steps(qr);

    /* A few right-hand sides take each reflector as it is made; many wait for blocks of them. */
    const ptrdiff_t applied = qr->done;
    const bool wait = qr->b.cols >= BLOCKED_MIN_RHS && steps - applied >= BLOCKED_MIN_REFLECTORS;
    const matrix carried = {qr->b.data, qr->b.rows, wait ? 0 : qr->b.cols, qr->b.stride};
    if (in_range && !is_finished(qr))
        slicot_lsq_fused_steps(qr, &carried);
    if (!is_finished(qr))
        slicot_lsq_careful_steps(qr, &carried);
    if (wait && qr->done > applied)
        apply_remaining_reflectors(qr, applied);

    set_zero(qr->tau + qr->done, steps - qr->done);
}

static double find_squares(const qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    return qr->with->kernels->column_squares(&rest, qr->work + qr->done);
}

void slicot_lsq_truncated_qr(qr_state *qr, const double *largest_squares)
{
    set_identity(qr->jpvt, qr->a.cols);
    pivot_the_rest(qr, largest_squares != NULL ? *largest_squares : find_squares(qr));
}

void slicot_lsq_full_qr(qr_state *qr, const double *largest_squares)
{
    slicot_lsq_initial_steps(qr);
    if (!is_finished(qr))
        pivot_the_rest(qr, largest_squares != NULL && qr->done == 0 ? *largest_squares
                                                                    : find_squares(qr));
}
