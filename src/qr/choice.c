/* The last function is the table in docs/algorithm.md, in its order. */
#include "qr/choice.h"

/* Columns under a vector long also take them if the fused steps cannot start. */
static bool suits_small_steps(const qr_state *qr)
{
    return qr->is_tiny ||
           (qr->a.rows < LINE && qr->done == 0 && (qr->initial > 0 || qr->size != IN_RANGE));
}

/* Whether the next pivot is so small that it will end a truncated QR. */
static bool is_at_rank(const qr_state *qr)
{
    const double *const squares = qr->squares + qr->done;
    const double next =
        squares[qr->with->kernels->index_of_largest(squares, qr->a.cols - qr->done)];
    return stops_at_rank(qr) && sqrt(next) <= qr->estimator.test->rcond * fabs(*qr->a.data);
}

static bool suits_fused_steps(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    const ptrdiff_t words = rest.rows * rest.cols;
    if (rest.rows <= FUSED_MAX_VECTORS * qr->with->kernels->lanes && words <= FUSED_MAX_WORDS)
        return true;
    /* Initial columns gain nothing from a copy. They take blocks until one of them is dependent. */
    if (qr->done < qr->initial && !qr->estimator.has_rejected)
        return false;
    if (qr->done > 0 && qr->tau[qr->done - 1] == 0.0) /* steps that reflect nothing are cheap */
        return false;
    return rest.rows <= (words <= BY_ROWS_MAX_WORDS ? BY_ROWS_MAX_ROWS : SHORT_MAX_ROWS) &&
           rest.rows <= ROWS_PER_PIVOT * (qr->done + 2) && slicot_lsq_copy_fits(qr->with, rest) &&
           !is_at_rank(qr);
}

/* Not for tuning: with so few columns no block is taken, and past so many rows no update lags. */
enum { UNBLOCKED_MAX_COLS = 16, LAGGING_MAX_ROWS = 512 };
_Static_assert(REGRESSION_MIN_VECTORS <= LAGGING_MAX_ROWS / LINE, "the fused steps lag");

static bool is_regression(const qr_state *qr)
{
    const ptrdiff_t lanes = larger(qr->with->kernels->lanes, LINE / 2);
    return qr->a.cols <= UNBLOCKED_MAX_COLS &&
           (qr->all_rows > REGRESSION_MIN_VECTORS * lanes || !suits_fused_steps(qr));
}

/* Whether the last so many pivots could have formed one block. */
static bool falls_slowly(const qr_state *qr, ptrdiff_t steps)
{
    const ptrdiff_t last = qr->done - 1;
    return last >= steps && !norm_falls_too_far(fabs(*entry(qr->a, last - steps, last - steps)),
                                                fabs(*entry(qr->a, last, last)));
}

/* A wider block saves passes over the trailing matrix if it fills, and costs more for each pivot.
 * A step takes so much from short columns that their stale norms rule out few of them. */
step_choice slicot_lsq_choose_steps(const qr_state *qr)
{
    const ptrdiff_t left = qr->a.cols - qr->done;
    if (suits_small_steps(qr))
        return (step_choice){SMALL_STEPS, left};
    if (qr->size != IN_RANGE || left == 1 || is_regression(qr))
        return (step_choice){TEXTBOOK_STEPS, left};
    if (suits_fused_steps(qr))
        return qr->done < qr->initial ? (step_choice){TEXTBOOK_STEPS, qr->initial - qr->done}
                                      : (step_choice){FUSED_STEPS, left};
    if (qr->a.rows - qr->done <= SHORT_MAX_ROWS && qr->done >= qr->initial)
        return (step_choice){BLOCKS, 1};
    if (is_large(trailing_matrix(qr)) && falls_slowly(qr, MEDIUM_BLOCK))
        return (step_choice){BLOCKS, MEDIUM_BLOCK};
    return (step_choice){BLOCKS, qr->with->kernels->narrow_width};
}
