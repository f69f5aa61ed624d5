#include "qr/pivoted_qr.h"

#include "householder/block_reflector.h"
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/blocked_steps.h"
#include "qr/boost.h"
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
        slicot_lsq_apply_block(&h, &(block_target){.body = trailing(qr->b, k, 0)});
        slicot_lsq_close_panel(&h);
    }
    scratch_release(&qr->with->scratch);
}

/* The next pivot's reflector has at most SHORT_REFLECTOR entries. */
static bool starts_short(const qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    const ptrdiff_t pivot = qr->with->kernels->first_largest(qr->work + qr->done, rest.cols);
    return rest.rows > SHORT_REFLECTOR &&
           slicot_lsq_are_zero(entry(rest, SHORT_REFLECTOR, pivot), rest.rows - SHORT_REFLECTOR);
}

static double find_squares(const qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    return column_squares_of(qr->with->kernels, qr->with->helpers, &rest, qr->work + qr->done);
}

/* If only zeros are left, the next column ends the rank, and no step would change anything. */
static bool ends_in_zeros(qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    if (!slicot_lsq_is_zero(&rest))
        return false;
    qr->tau[qr->done] = 0.0;
    take_column(qr, entry(qr->a, 0, qr->done), *rest.data);
    qr->has_stopped = true;
    return true;
}

/* A few right-hand sides take each reflector as it is made; many wait for blocks of them. */
static matrix carried_sides(const qr_state *qr)
{
    const bool wait = qr->b.cols >= BLOCKED_MIN_RHS &&
                      smaller(qr->a.rows, qr->a.cols) - qr->done >= BLOCKED_MIN_REFLECTORS;
    return (matrix){qr->b.data, qr->b.rows, wait ? 0 : qr->b.cols, qr->b.stride};
}

static void take_fused_steps(qr_state *qr, fused_limits limits)
{
    const ptrdiff_t first = qr->done;
    const matrix carried = carried_sides(qr);
    slicot_lsq_fused_steps(qr, &carried, limits);
    if (carried.cols < qr->b.cols && qr->done > first)
        apply_remaining_reflectors(qr, first);
}

/* Blocks, but fused steps while the reflectors are short, and for a while where blocks give up.
 * Returns whether the rest is for fused steps, with its squares in work. */
static bool reduce_while_large(qr_state *qr)
{
    fused_limits limits = {NO_LIMIT, SHORT_REFLECTOR};
    for (bool is_fused = starts_short(qr);; is_fused = !is_fused) {
        const ptrdiff_t first = qr->done;
        if (is_fused) {
            take_fused_steps(qr, limits);
        } else {
            slicot_lsq_blocked_steps(qr);
            limits = (fused_limits){FUSED_STINT, NO_LIMIT};
        }
        if (is_finished(qr) || ends_in_zeros(qr) || !squares_are_accurate(find_squares(qr)))
            return false;
        if ((is_fused && qr->done == first) || !is_worth_blocking(qr))
            return true;
    }
}

/* Goes on from the columns done, with the others' squares in work and in range. */
static void take_fast_steps(qr_state *qr)
{
    if (!is_worth_blocking(qr) || reduce_while_large(qr))
        take_fused_steps(qr, (fused_limits){NO_LIMIT, NO_LIMIT});
}

static bool has_more_to_do(qr_state *qr)
{
    return !is_finished(qr) && !ends_in_zeros(qr);
}

/* Past the rank, what is left of equal columns may shrink by a factor of u in every step. A boost
 * keeps it in range until it would underflow in A's units. */
static void finish_out_of_range(qr_state *qr)
{
    if (qr->estimator.has_rejected && find_squares(qr) <= SQUARES_LOW) {
        const rest_boost boost = slicot_lsq_boost_into_range(qr, sqrt(SQUARES_LOW));
        find_squares(qr);
        take_fast_steps(qr);
        slicot_lsq_undo_boost(qr, boost);
    }
    if (has_more_to_do(qr))
        slicot_lsq_careful_steps(qr);
}

void slicot_lsq_pivoted_qr(qr_state *qr, double largest)
{
    const rest_boost boost = largest == 1.0 ? NO_BOOST : slicot_lsq_boost_into_range(qr, largest);
    if (stops_at_rank(qr))
        set_identity(qr->jpvt, qr->a.cols);
    else
        slicot_lsq_initial_steps(qr);
    if (!is_finished(qr) &&
        ((largest == 1.0 && qr->done == 0) || squares_are_accurate(find_squares(qr))))
        take_fast_steps(qr);
    if (has_more_to_do(qr))
        finish_out_of_range(qr);
    if (boost.factor != 1.0)
        slicot_lsq_undo_boost(qr, boost);
}
