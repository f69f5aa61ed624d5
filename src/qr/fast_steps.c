/* Whether fused steps or blocks serve the trailing matrix. */
#include "qr/steps.h"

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

/* Whether the next pivot is so small that it will end a truncated QR. */
static bool is_at_rank(const qr_state *qr)
{
    const double *const squares = qr->squares + qr->done;
    const double next = squares[qr->with->kernels->first_largest(squares, qr->a.cols - qr->done)];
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

/* The width of the next block, or 0 for fused steps. A wider block saves passes over the trailing
 * matrix if it fills, and costs more for each pivot. A step takes so much from short columns that
 * their stale norms rule out few of them. */
static ptrdiff_t block_width(const qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    if (suits_fused_steps(qr))
        return 0;
    if (rest.rows <= SHORT_MAX_ROWS && qr->done >= qr->initial)
        return 1;
    return is_large(rest) && falls_slowly(qr, MEDIUM_BLOCK) ? MEDIUM_BLOCK
                                                            : qr->with->kernels->narrow_width;
}

void slicot_lsq_fast_steps(qr_state *qr)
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
