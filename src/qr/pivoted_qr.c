/* The whole QR: keeps the squares of the norms in range where it can, and takes the steps that
 * choice.c names. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/choice.h"

/* Of everything from entry (first, first) on, reflectors aside. */
typedef struct {
    ptrdiff_t first;
    double factor;
} rest_boost;

#define NO_BOOST ((rest_boost){0, 1.0})

static bool has_entry_under(matrix a, double least)
{
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        int has_one = 0; /* without a branch, so that the loop is vectorized */
        for (ptrdiff_t i = 0; i < a.rows; i++)
            has_one |= (int)(*entry(a, i, j) != 0.0) & (int)(fabs(*entry(a, i, j)) < least);
        if (has_one != 0)
            return true;
    }
    return false;
}

static void scale_rest(const qr_state *qr, ptrdiff_t first, double factor)
{
    const matrix a = qr->a;
    for (ptrdiff_t j = first; j < a.cols; j++)
        for (ptrdiff_t i = first, end = j < qr->done ? j + 1 : a.rows; i < end; i++)
            *entry(a, i, j) *= factor;
}

/* Before the first step or once the rank is known, multiplies the trailing matrix by a power of
 * two, for a bound on its entries. That is 1 if an entry is not finite. If a square would fall out
 * of range, it is 1 or 1/4. */
static rest_boost boost_into_range(qr_state *qr, double magnitude)
{
    const matrix rest = trailing_matrix(qr);
    rest_boost b = {qr->done, magnitude == 0.0 || isinf(magnitude) ? 1.0 : boost_for(magnitude)};
    if (b.factor < 1.0 && has_entry_under(rest, sqrt(SQUARES_LOW) / b.factor))
        b.factor = magnitude < NEAR_OVERFLOW ? 1.0 : 0.25;
    if (b.factor == 1.0)
        return NO_BOOST;
    scale_rest(qr, b.first, b.factor);
    if (b.first == 0)
        qr->estimator.unit = 1.0 / b.factor;
    return b;
}

/* After the last step, returns R and the estimates to A's units. */
static void undo_boost(qr_state *qr, rest_boost b)
{
    if (b.factor == 1.0)
        return;
    scale_rest(qr, b.first, 1.0 / b.factor);
    if (b.first == 0)
        qr->with->kernels->scale(qr->estimator.found->sval, 3, 1.0 / b.factor);
}

static square_size find_squares(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (slicot_lsq_reach(&rest, 0) == 0)
        return ALL_ZERO;
    const double largest_squares =
        slicot_lsq_column_squares(qr->with->kernels, qr->with->team, &rest, qr->squares + qr->done);
    if (squares_are_accurate(largest_squares))
        return IN_RANGE;
    return largest_squares <= SQUARES_LOW ? TOO_SMALL : TOO_LARGE;
}

/* The next column ends the rank, and no step would change anything. */
static void end_in_zeros(qr_state *qr)
{
    qr->tau[qr->done] = 0.0;
    take_column(qr, entry(qr->a, 0, qr->done), *entry(qr->a, qr->done, qr->done));
    qr->has_stopped = true;
}

OUT_OF_LINE void take_steps(qr_state *qr)
{
    const step_choice next = slicot_lsq_choose_steps(qr);
    if (next.kind == SMALL_STEPS)
        slicot_lsq_small_steps(qr);
    else if (next.kind == TEXTBOOK_STEPS)
        slicot_lsq_textbook_steps(qr, next.count);
    else if (next.kind == FUSED_STEPS ? !slicot_lsq_fused_steps(qr)
                                      : !slicot_lsq_blocked_steps(qr, next.count))
        slicot_lsq_textbook_steps(qr, qr->a.cols - qr->done); /* there was no scratch */
}

/* From the squares, found anew each time that the steps stop. */
OUT_OF_LINE void finish_in_range(qr_state *qr)
{
    rest_boost past_rank = NO_BOOST;
    while (!is_finished(qr)) {
        qr->size = find_squares(qr);
        /* What is left of equal columns may shrink by a factor of u in every step. Too small even
         * when boosted, it is under 2^-1150, and far below the rounding error of any entry of A. */
        const bool is_fading = qr->size == TOO_SMALL && qr->estimator.has_rejected;
        if (qr->size == ALL_ZERO)
            end_in_zeros(qr);
        else if (is_fading && past_rank.factor == 1.0)
            past_rank = boost_into_range(qr, sqrt(SQUARES_LOW));
        else if (is_fading)
            clear_matrix(trailing_matrix(qr));
        else
            take_steps(qr);
    }
    undo_boost(qr, past_rank);
}

OUT_OF_LINE void factor_boosted(qr_state *qr)
{
    const rest_boost of_all = boost_into_range(qr, qr->entry_bound);
    qr->entry_bound *= of_all.factor;
    finish_in_range(qr);
    undo_boost(qr, of_all);
}

/* The small steps boost their own squares. */
void slicot_lsq_pivoted_qr(qr_state *qr)
{
    if (qr->is_tiny ? qr->entry_bound < NEAR_OVERFLOW : qr->size == IN_RANGE)
        take_steps(qr);
    else
        factor_boosted(qr);
    if (!is_finished(qr))
        finish_in_range(qr);
}
