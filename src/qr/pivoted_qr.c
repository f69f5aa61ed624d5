#include "qr/pivoted_qr.h"

#include "kernels/magnitudes.h"
#include "qr/blocked_steps.h"
#include "qr/boost.h"
#include "qr/careful_steps.h"
#include "qr/fused_steps.h"
#include "qr/initial_steps.h"

_Static_assert(FUSED_MAX_VECTORS <= 256 && BY_ROWS_MAX_ROWS <= 256,
               "the fused steps make each sum in one run");

static bool is_large(matrix rest)
{
    return rest.rows * rest.cols >= MEDIUM_MIN_WORDS &&
           smaller(rest.rows, rest.cols) >= MEDIUM_MIN_SIDE;
}

/* Whether the last so many pivots could have formed one block. */
static bool falls_slowly(const qr_state *qr, ptrdiff_t steps)
{
    const ptrdiff_t last = qr->done - 1;
    return last >= steps && fabs(*entry(qr->a, last, last)) * FALL_LIMIT >=
                                fabs(*entry(qr->a, last - steps, last - steps));
}

/* The width of the next block, or 0 if the trailing matrix is small enough for fused steps. A wider
 * block saves passes over that matrix if it fills, and costs more for each pivot. */
static ptrdiff_t block_width(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (rest.rows <= FUSED_MAX_VECTORS * qr->with->kernels->lanes &&
        rest.rows * rest.cols <= FUSED_MAX_WORDS)
        return 0;
    return is_large(rest) && falls_slowly(qr, MEDIUM_BLOCK) ? MEDIUM_BLOCK
                                                            : qr->with->kernels->narrow_width;
}

/* With the squares in range. False if there was no scratch. */
static bool take_fast_steps(qr_state *qr)
{
    if (trailing_matrix(qr).cols == 1) { /* there is no pivot to choose, and nothing to update */
        slicot_lsq_householder_step(qr);
        return true;
    }
    const ptrdiff_t width = block_width(qr);
    if (width > 0)
        return slicot_lsq_blocked_steps(qr, block_width,
                                        is_large(trailing_matrix(qr)) ? MEDIUM_BLOCK : width);
    if (qr->done >= qr->initial)
        return slicot_lsq_fused_steps(qr);
    slicot_lsq_initial_steps(qr);
    return true;
}

/* Returns the largest. */
static double find_squares(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    return column_squares_of(qr->with->kernels, qr->with->team, &rest, qr->squares + qr->done);
}

/* If only zeros are left, the next column ends the rank, and no step would change anything. */
static bool ends_in_zeros(qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (!slicot_lsq_is_zero(&rest))
        return false;
    qr->tau[qr->done] = 0.0;
    take_column(qr, entry(qr->a, 0, qr->done), *rest.data);
    qr->has_stopped = true;
    return true;
}

void slicot_lsq_pivoted_qr(qr_state *qr, bool has_squares, double largest)
{
    const rest_boost of_all = has_squares ? NO_BOOST : slicot_lsq_boost_into_range(qr, largest);
    rest_boost past_rank = NO_BOOST;
    slicot_lsq_order_initial_columns(qr);
    for (; !is_finished(qr) && (has_squares || !ends_in_zeros(qr)); has_squares = false) {
        const double squares = has_squares ? 0.0 : find_squares(qr);
        if (has_squares || squares_are_accurate(squares)) {
            if (!take_fast_steps(qr))
                slicot_lsq_careful_steps(qr, TO_THE_END);
        } else if (squares <= SQUARES_LOW && qr->estimator.has_rejected && !is_boosted(past_rank)) {
            /* What is left of equal columns may shrink by a factor of u in every step. */
            past_rank = slicot_lsq_boost_into_range(qr, sqrt(SQUARES_LOW));
        } else {
            slicot_lsq_careful_steps(qr, UNTIL_IN_RANGE);
        }
    }
    slicot_lsq_undo_boost(qr, past_rank);
    slicot_lsq_undo_boost(qr, of_all);
}
