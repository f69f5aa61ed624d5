/* The whole QR: keeps the squares of the norms in range, and chooses the layout of the columns. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

static bool has_entry_under(matrix a, double least)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            if (*entry(a, i, j) != 0.0 && fabs(*entry(a, i, j)) < least)
                return true;
    return false;
}

/* The power of two for all of a, with this bound on its entries; 1 if one is not finite. Scaling
 * down could turn small results into zeros, so it goes no further than overflow demands. */
static double scale_for(matrix a, double entry_bound)
{
    if (entry_bound == 0.0 || isinf(entry_bound))
        return 1.0;
    if (entry_bound < NEAR_OVERFLOW)
        return greater(boost_for(entry_bound), 1.0);
    return has_entry_under(a, SAFE_LOW) ? 0.25 : NEAR_OVERFLOW / 0x1p1023 / 2.0;
}

/* Of everything from entry (first, first) on, reflectors aside. Whole columns with no gaps between
 * them are joined into one vector. */
static void scale_from(const qr_state *qr, ptrdiff_t first, double factor)
{
    const matrix a = qr->a;
    const ptrdiff_t joined = a.rows - first == a.stride ? qr->done : a.cols;
    if (factor == 1.0)
        return;
    for (ptrdiff_t j = first; j < joined; j++)
        qr->with->kernels->scale(entry(a, first, j), (j < qr->done ? j + 1 : a.rows) - first,
                                 factor);
    if (joined < a.cols)
        qr->with->kernels->scale(entry(a, 0, joined), (a.cols - joined) * a.rows, factor);
}

static bool has_kept_its_digits(const partial_norms *norms, ptrdiff_t j)
{
    return norms->floors[j] > FLOOR_LOW && norms->squares[j] <= SQUARES_LOW;
}

/* Without a boost, what is not finite gets a clamped square. */
static void compute_norms(const qr_state *qr, matrix x, partial_norms norms)
{
    if (norms.boost == 1.0)
        qr->with->kernels->column_squares(&x, norms.squares);
    else
        shared_pass(qr->with->kernels, qr->with->team, &(column_set){.c = x},
                    &(pass){.squares = true, .boost = norms.boost}, (span){0, x.rows},
                    norms.squares);
    for (ptrdiff_t j = 0; j < x.cols; j++)
        set_exact(&norms, j, norms.squares[j]);
}

/* Once the trailing matrix has been multiplied by scale, gives its squares that boost. Only those
 * are computed anew that have lost digits to underflow. False if none is in range. */
static bool reset_norms(qr_state *qr, double scale, double boost)
{
    const matrix rest = trailing_matrix(qr);
    const double old = qr->norms.boost;
    const double now = scale * boost;
    qr->norms.boost = boost;
    const partial_norms norms = norms_from(&qr->norms, qr->done);
    for (ptrdiff_t j = 0; j < rest.cols;) {
        const ptrdiff_t first = j;
        while (j < smaller(first + SLAB_COLS, rest.cols) && !has_kept_its_digits(&norms, j))
            j++;
        if (j > first) {
            compute_norms(qr, block(rest, 0, first, rest.rows, j - first),
                          norms_from(&norms, first));
        } else {
            norms.squares[j] = norms.squares[j] / old * now / old * now;
            norms.floors[j] = norms.floors[j] / old * now / old * now;
            j++;
        }
    }
    return norms.squares[qr->with->kernels->index_of_largest(norms.squares, rest.cols)] >
           SQUARES_LOW;
}

static double boost_within(double entry_bound)
{
    return isinf(entry_bound) ? 1.0 : boost_for(entry_bound);
}

/* False if the trailing matrix is zero. */
static bool boost_norms(qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (slicot_lsq_reach(&rest, 0) == 0)
        return false;
    const double squares = qr->with->kernels->column_squares(&rest, NULL);
    const double bound = squares < SQUARES_HIGH ? sqrt(squares) : largest_entry(rest, WHOLE_MATRIX);
    return reset_norms(qr, 1.0, boost_within(bound));
}

/* The next column ends the rank, and no step would change anything. */
static void end_in_zeros(qr_state *qr)
{
    accept_next_column(qr, *entry(qr->a, qr->done, qr->done));
    qr->has_stopped = true;
}

/* The step from which the columns are short enough to be transposed. A large copy repays only over
 * many steps, so the rank must first have reached one for every ROWS_PER_PIVOT rows that are left.
 */
static ptrdiff_t first_step_across(const matrix *a)
{
    const ptrdiff_t rows =
        smaller(smaller(ACROSS_MAX_ROWS, a->rows), (a->cols + LINE) * ACROSS_ASPECT);
    if (rows == a->rows && rows * a->cols <= ACROSS_AT_ONCE_WORDS)
        return 0;
    if (a->rows > a->cols)
        return a->cols;
    const ptrdiff_t fitting = ACROSS_MAX_WORDS / (a->cols - a->rows + 1);
    const ptrdiff_t left = smaller(rows, larger(fitting, SHORT_MAX_ROWS));
    return larger(a->rows - left, (a->rows - 2 * (ptrdiff_t)ROWS_PER_PIVOT) / (ROWS_PER_PIVOT + 1));
}

/* Steps without a reflector are cheap in place. An initial column shows what the next step is;
 * otherwise the last one is the guide. */
static bool is_likely_to_reflect(const qr_state *qr)
{
    const ptrdiff_t k = qr->done;
    if (k < qr->initial)
        return !slicot_lsq_are_zero(entry(qr->a, k + 1, k), qr->a.rows - k - 1);
    return k == 0 || qr->tau[k - 1] != 0.0;
}

/* Until the QR is finished or the squares leave their range. */
OUT_OF_LINE void take_vector_steps(qr_state *qr)
{
    const ptrdiff_t across = smaller(first_step_across(&qr->a), last_step(qr));
    if (qr->done < across)
        slicot_lsq_steps_down(qr, across);
    if (qr->done < across || is_finished(qr))
        return;
    if (is_likely_to_reflect(qr) && slicot_lsq_steps_across(qr))
        return;
    if (qr->a.rows - qr->done <= SHORT_MAX_ROWS)
        slicot_lsq_scalar_steps(qr);
    else
        slicot_lsq_steps_down(qr, last_step(qr));
}

static inline void take_steps_in_range(qr_state *qr, bool is_tiny)
{
    if (is_tiny)
        slicot_lsq_scalar_steps(qr);
    else
        take_vector_steps(qr);
}

/* Past the rank, what is left of equal columns may shrink by a factor of u in every step, and end
 * among the slow subnormal numbers. So it is scaled up. Too small again, it is under 2^-1150, and
 * far below the rounding error of any entry of A. */
static void finish_fading(qr_state *qr, bool is_tiny)
{
    const ptrdiff_t first = qr->done;
    scale_from(qr, first, TWO_TO(BOOST_UP_BITS));
    if (reset_norms(qr, TWO_TO(BOOST_UP_BITS), 1.0))
        take_steps_in_range(qr, is_tiny);
    if (!is_finished(qr))
        clear_matrix(trailing_matrix(qr));
    scale_from(qr, first, TWO_TO_MINUS(BOOST_UP_BITS));
    qr->has_stopped = true;
}

/* Once the squares have left their range. */
OUT_OF_LINE void finish_with_boosts(qr_state *qr, bool is_tiny)
{
    while (!is_finished(qr)) {
        const matrix rest = trailing_matrix(qr);
        if (qr->estimator.has_rejected && qr->norms.boost == 1.0 && slicot_lsq_reach(&rest, 0) > 0)
            finish_fading(qr, is_tiny);
        else if (boost_norms(qr))
            take_steps_in_range(qr, is_tiny);
        else
            end_in_zeros(qr);
    }
}

OUT_OF_LINE void factor_scaled(qr_state *qr, bool is_tiny, double entry_bound)
{
    const double factor = scale_for(qr->a, entry_bound);
    scale_from(qr, 0, factor);
    qr->estimator.unit = 1.0 / factor;
    set_zero(qr->norms.floors, qr->a.cols);
    if (reset_norms(qr, 1.0, boost_within(entry_bound * factor)))
        take_steps_in_range(qr, is_tiny);
    finish_with_boosts(qr, is_tiny);
    scale_from(qr, 0, 1.0 / factor);
    qr->with->kernels->scale(qr->estimator.found->sval, 3, 1.0 / factor);
}

/* It needs no reflector and no squares: its norms are its magnitudes. */
void slicot_lsq_factor_row(qr_state *qr)
{
    const matrix a = qr->a;
    ptrdiff_t pivot = 0;
    int64_t most = magnitude_bits(*a.data);
    for (ptrdiff_t j = 1; j < a.cols && qr->initial == 0; j++) {
        const int64_t bits = magnitude_bits(*entry(a, 0, j));
        pivot = bits > most ? j : pivot;
        most = bits > most ? bits : most;
    }
    swap_labels(qr->jpvt, 0, pivot);
    swap_numbers(a.data, 0, pivot * a.stride);
    accept_next_column(qr, *a.data); /* either way its scalar is 0 */
}

void slicot_lsq_pivoted_qr(qr_state *qr, bool is_tiny, double entry_bound, bool has_squares)
{
    if (has_squares && entry_bound > TWO_TO_MINUS(UNBOOSTED_BITS)) {
        for (ptrdiff_t j = 0; j < qr->a.cols; j++)
            set_exact(&qr->norms, j, qr->norms.squares[j]);
    } else if (is_tiny && entry_bound < TWO_TO(UNBOOSTED_BITS) &&
               entry_bound > TWO_TO_MINUS(UNBOOSTED_BITS)) {
        for (ptrdiff_t j = 0; j < qr->a.cols; j++)
            set_exact(&qr->norms, j, short_squares(entry(qr->a, 0, j), qr->a.rows, 1.0));
    } else {
        factor_scaled(qr, is_tiny, entry_bound);
        return;
    }
    take_steps_in_range(qr, is_tiny);
    if (!is_finished(qr))
        finish_with_boosts(qr, is_tiny);
}
