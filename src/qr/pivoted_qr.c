/* Which steps serve the trailing matrix. */
#include "kernels/magnitudes.h"
#include "qr/boost.h"
#include "qr/steps.h"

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
    return last >= steps && !norm_falls_too_far(fabs(*entry(qr->a, last - steps, last - steps)),
                                                fabs(*entry(qr->a, last, last)));
}

static bool suits_fused_steps(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    const ptrdiff_t words = rest.rows * rest.cols;
    if (rest.rows <= FUSED_MAX_VECTORS * qr->with->kernels->lanes && words <= FUSED_MAX_WORDS)
        return true;
    return rest.rows <= (words <= BY_ROWS_MAX_WORDS ? BY_ROWS_MAX_ROWS : SHORT_MAX_ROWS) &&
           rest.rows <= ROWS_PER_PIVOT * (qr->done + 2) && slicot_lsq_copy_fits(qr);
}

/* The width of the next block, or 0 for fused steps. A wider block saves passes over the trailing
 * matrix if it fills, and costs more for each pivot. A step takes so much from short columns that
 * their stale norms rule out few of them. */
static ptrdiff_t block_width(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (suits_fused_steps(qr))
        return 0;
    if (rest.rows <= SHORT_MAX_ROWS)
        return 1;
    return is_large(rest) && falls_slowly(qr, MEDIUM_BLOCK) ? MEDIUM_BLOCK
                                                            : qr->with->kernels->narrow_width;
}

/* With the squares in range. */
static void take_fast_steps(qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    const ptrdiff_t width = block_width(qr);
    bool had_scratch = true;
    if (rest.cols == 1) /* there is no pivot to choose, and nothing to update */
        slicot_lsq_householder_step(qr);
    else if (width > 0)
        had_scratch =
            slicot_lsq_blocked_steps(qr, block_width, is_large(rest) ? MEDIUM_BLOCK : width);
    else if (qr->done >= qr->initial)
        had_scratch = slicot_lsq_fused_steps(qr);
    else
        while (qr->done < qr->initial && !is_finished(qr))
            slicot_lsq_householder_step(qr);
    if (!had_scratch)
        slicot_lsq_textbook_steps(qr, TO_THE_END);
}

/* Of the trailing matrix's largest squared norm. */
typedef enum { ALL_ZERO, TOO_SMALL, IN_RANGE, TOO_LARGE } square_size;

static square_size find_squares(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (slicot_lsq_is_zero(&rest))
        return ALL_ZERO;
    const double largest =
        column_squares_of(qr->with->kernels, qr->with->team, &rest, qr->squares + qr->done);
    if (squares_are_accurate(largest))
        return IN_RANGE;
    return largest <= SQUARES_LOW ? TOO_SMALL : TOO_LARGE;
}

/* The next column ends the rank, and no step would change anything. */
static void end_in_zeros(qr_state *qr)
{
    qr->tau[qr->done] = 0.0;
    take_column(qr, entry(qr->a, 0, qr->done), *entry(qr->a, qr->done, qr->done));
    qr->has_stopped = true;
}

/* Too small even when boosted, it is under 2^-1150: no number, unless all of A was scaled down.
 * That left no nonzero entry under 2^-450, so this is far below the rounding error of any. */
static void clear_the_rest(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    for (ptrdiff_t j = 0; j < rest.cols; j++)
        set_zero(entry(rest, 0, j), rest.rows);
}

void slicot_lsq_pivoted_qr(qr_state *qr, bool has_squares, double largest)
{
    rest_boost of_all = NO_BOOST;
    rest_boost past_rank = NO_BOOST;
    if (has_squares)
        take_fast_steps(qr);
    else
        of_all = slicot_lsq_boost_into_range(qr, largest);
    while (!is_finished(qr)) {
        const square_size size = find_squares(qr);
        /* What is left of equal columns may shrink by a factor of u in every step. */
        const bool is_fading = size == TOO_SMALL && qr->estimator.has_rejected;
        if (size == IN_RANGE)
            take_fast_steps(qr);
        else if (size == ALL_ZERO)
            end_in_zeros(qr);
        else if (is_fading && !is_boosted(past_rank))
            past_rank = slicot_lsq_boost_into_range(qr, sqrt(SQUARES_LOW));
        else if (is_fading)
            clear_the_rest(qr);
        else
            slicot_lsq_textbook_steps(qr, UNTIL_IN_RANGE);
    }
    slicot_lsq_undo_boost(qr, past_rank);
    slicot_lsq_undo_boost(qr, of_all);
}
