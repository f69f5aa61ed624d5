#include "qr/pivoted_qr.h"

#include "householder/block_reflector.h"
#include "householder/reflector.h"
#include "qr/blocked_steps.h"
#include "qr/careful_steps.h"
#include "qr/fused_steps.h"
#include "qr/permutation.h"

/* Applies the reflectors from first on to the right-hand sides, in blocks if there is memory. */
static void apply_remaining_reflectors(const qr_state *qr, ptrdiff_t first)
{
    const ptrdiff_t end = qr->done;
    const ptrdiff_t rows = qr->a.rows - first;
    const ptrdiff_t width = rows >= BLOCKED_MIN_ROWS ? BLOCK_WIDTH : NARROW_WIDTH;
    arena memory = {0};
    slicot_lsq_lay_out_block(qr->with->kernels, &memory, width, rows, qr->b.cols);
    if (!scratch_acquire(&qr->with->scratch, &memory)) {
        for (ptrdiff_t k = first; k < end; k++)
            apply_reflector(qr->with->kernels, &qr->a, k, qr->tau[k], &qr->b);
        return;
    }
    block_reflector h =
        slicot_lsq_lay_out_block(qr->with->kernels, &memory, width, rows, qr->b.cols);
    for (ptrdiff_t k = first; k < end; k += width) {
        const matrix panel = block(qr->a, k, k, qr->a.rows - k, smaller(width, end - k));
        slicot_lsq_open_panel(&h, panel, 0, qr->tau + k);
        slicot_lsq_apply_block(&h, NULL, trailing(qr->b, k, 0));
        slicot_lsq_close_panel(&h);
    }
    scratch_release(&qr->with->scratch);
}

void slicot_lsq_truncated_qr(qr_state *qr, rank_test test, double largest_squares)
{
    const ptrdiff_t steps = smaller(qr->a.rows, qr->a.cols);
    const bool in_range = squares_are_accurate(largest_squares);
    start_estimator(&qr->estimator, test, SUMS_BY_KERNELS, qr->with->kernels, qr->work, qr->a.cols);
    set_identity(qr->jpvt, qr->a.cols);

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
