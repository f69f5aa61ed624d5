/* The whole QR: keeps the squares of the norms in range, and chooses the layout of the columns. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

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

/* The power of two for all of a, with this bound on its entries. It is 1 if one is not finite. If a
 * square would fall out of range, it is 1 or 1/4. */
static double scale_for(matrix a, double entry_bound)
{
    const double factor = entry_bound == 0.0 || isinf(entry_bound) ? 1.0 : boost_for(entry_bound);
    if (factor < 1.0 && has_entry_under(a, sqrt(SQUARES_LOW) / factor))
        return entry_bound < NEAR_OVERFLOW ? 1.0 : 0.25;
    return factor;
}

/* All but the reflectors. */
static void scale_r_and_rest(const qr_state *qr, double factor)
{
    for (ptrdiff_t j = 0; j < qr->a.cols && factor != 1.0; j++)
        qr->with->kernels->scale(entry(qr->a, 0, j), j < qr->done ? j + 1 : qr->a.rows, factor);
}

/* Gives the squares the boost that suits the trailing matrix. Only those are computed anew that
 * have lost digits to underflow. False if that matrix is zero. */
OUT_OF_LINE bool boost_norms(qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (slicot_lsq_reach(&rest, 0) == 0)
        return false;
    const double old_boost = qr->norms.boost;
    const double boost = qr->norms.boost = boost_for(largest_in_finite_columns(&rest));
    const partial_norms norms = norms_from(&qr->norms, qr->done);
    for (ptrdiff_t j = 0; j < rest.cols; j++) {
        const matrix x = block(rest, 0, j, rest.rows, 1);
        if (isinf(largest_entry(x, WHOLE_MATRIX))) {
            set_exact(&norms, j, SQUARES_HIGH);
        } else if (norms.floors[j] > FLOOR_LOW && norms.squares[j] <= SQUARES_LOW) {
            norms.squares[j] = norms.squares[j] / old_boost * boost / old_boost * boost;
            norms.floors[j] = norms.floors[j] / old_boost * boost / old_boost * boost;
        } else {
            set_exact(&norms, j, slicot_lsq_long_dot(x, x.data, 1, boost));
        }
    }
    return norms.squares[largest_from(norms.squares, 0, rest.cols)] > SQUARES_LOW;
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
    const ptrdiff_t rows = smaller(smaller(ACROSS_MAX_ROWS, a->rows), 2 * a->cols);
    if (rows == a->rows && rows * a->cols <= ACROSS_AT_ONCE_WORDS)
        return 0;
    if (a->rows > a->cols)
        return a->cols;
    const ptrdiff_t fitting = ACROSS_MAX_WORDS / (a->cols - a->rows + 1);
    const ptrdiff_t left = smaller(rows, larger(fitting, SHORT_MAX_ROWS));
    return larger(a->rows - left, (a->rows - 2 * ROWS_PER_PIVOT) / (ROWS_PER_PIVOT + 1));
}

/* Until the QR is finished or the squares leave their range. */
OUT_OF_LINE void take_vector_steps(qr_state *qr)
{
    const ptrdiff_t across = smaller(first_step_across(&qr->a), last_step(qr));
    if (qr->done < across)
        slicot_lsq_steps_down(qr, across);
    if (qr->done >= across && !is_finished(qr) && !slicot_lsq_steps_across(qr))
        slicot_lsq_steps_down(qr, last_step(qr));
}

static inline void take_all_steps(qr_state *qr, bool is_tiny)
{
    for (;;) {
        if (is_tiny)
            slicot_lsq_scalar_steps(qr);
        else
            take_vector_steps(qr);
        if (!is_finished(qr) && !boost_norms(qr))
            end_in_zeros(qr);
        if (is_finished(qr))
            return;
    }
}

static inline void start_norms(const qr_state *qr)
{
    for (ptrdiff_t j = 0; j < qr->a.cols; j++)
        set_exact(&qr->norms, j, qr->norms.squares[j]);
}

OUT_OF_LINE void factor_scaled(qr_state *qr, bool is_tiny, double entry_bound)
{
    const double factor = scale_for(qr->a, entry_bound);
    scale_r_and_rest(qr, factor);
    qr->estimator.unit = 1.0 / factor;
    const bool is_in_range =
        squares_are_accurate(slicot_lsq_column_squares(qr->with, &qr->a, qr->norms.squares));
    start_norms(qr);
    if (!is_in_range)
        set_zero(qr->norms.floors, qr->a.cols);
    if (is_in_range || boost_norms(qr))
        take_all_steps(qr, is_tiny);
    else
        end_in_zeros(qr);
    scale_r_and_rest(qr, 1.0 / factor);
    qr->with->kernels->scale(qr->estimator.found->sval, 3, 1.0 / factor);
}

void slicot_lsq_pivoted_qr(qr_state *qr, bool is_tiny, double entry_bound, bool has_squares)
{
    if (has_squares) {
        start_norms(qr);
    } else if (is_tiny && entry_bound < TWO_TO(UNBOOSTED_BITS) &&
               entry_bound > TWO_TO_MINUS(UNBOOSTED_BITS)) {
        for (ptrdiff_t j = 0; j < qr->a.cols; j++)
            set_exact(&qr->norms, j, short_squares(entry(qr->a, 0, j), qr->a.rows, 1.0));
    } else {
        factor_scaled(qr, is_tiny, entry_bound);
        return;
    }
    take_all_steps(qr, is_tiny);
}
