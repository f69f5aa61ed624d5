#include "qr/blocked_steps.h"

#include "householder/block_reflector.h"
#include "qr/householder_step.h"
#include "qr/pivot_selector.h"

/* Factors the next count columns leaf by leaf, until one is rejected. Returns the first column
 * that has none of the new reflectors applied; h holds those, if there are any. */
static ptrdiff_t factor_panel(qr_state *qr, block_reflector *h, ptrdiff_t count)
{
    const ptrdiff_t first = qr->done;
    const matrix panel = block(qr->a, first, first, qr->a.rows - first, count);
    ptrdiff_t end = 0;
    while (end < count && !qr->estimator.has_rejected) {
        const ptrdiff_t start = end;
        end = smaller(start + LEAF_WIDTH, count);
        if (start > 0)
            slicot_lsq_apply_block(h, NULL, block(panel, 0, start, panel.rows, end - start));
        ptrdiff_t done = start;
        while (done < end && slicot_lsq_householder_step(qr, first + end))
            done++;
        if (done > start)
            slicot_lsq_open_panel(h, block(panel, 0, 0, panel.rows, done), start, qr->tau + first);
    }
    return first + end;
}

static void run_blocks(qr_state *qr, block_reflector *h, pivot_selector *selector)
{
    while (!is_finished(qr) && is_worth_blocking(qr)) {
        const ptrdiff_t first = qr->done;
        ptrdiff_t came_from[BLOCK_WIDTH];
        const ptrdiff_t count = slicot_lsq_select_pivots(selector, came_from);
        if (count == 0)
            return;
        const ptrdiff_t untouched = factor_panel(qr, h, count);
        const ptrdiff_t accepted = qr->done - first;
        if (accepted > 0) {
            slicot_lsq_apply_block(h, NULL, trailing(qr->a, first, untouched));
            slicot_lsq_apply_block(h, NULL, trailing(qr->b, first, 0));
            slicot_lsq_close_panel(h);
        }
        /* The pivots after a rejected one go back: the classical order never moved them. */
        for (ptrdiff_t i = count - 1; i > accepted; i--)
            swap_columns(qr, first + i, came_from[i]);
        if (!is_finished(qr))
            slicot_lsq_downdate_selector(selector, accepted);
    }
}

static void lay_out(qr_state *qr, arena *memory, ptrdiff_t width, block_reflector *h,
                    pivot_selector *selector)
{
    const ptrdiff_t cols = larger(qr->a.cols, qr->b.cols);
    *h = slicot_lsq_lay_out_block(qr->with->kernels, memory, width, qr->a.rows, cols);
    slicot_lsq_lay_out_selector(selector, qr, memory, width);
    selector->pack = h->pack;
}

void slicot_lsq_blocked_steps(qr_state *qr)
{
    block_reflector h;
    pivot_selector selector;
    /* A very wide matrix is allowed too little scratch per column for whole blocks. */
    for (ptrdiff_t width = BLOCK_WIDTH; width >= LEAF_WIDTH; width /= 2) {
        arena memory = {0};
        lay_out(qr, &memory, width, &h, &selector);
        if (!scratch_acquire(&qr->with->scratch, &memory))
            continue;
        lay_out(qr, &memory, width, &h, &selector);
        run_blocks(qr, &h, &selector);
        scratch_release(&qr->with->scratch);

        const ptrdiff_t k = qr->done;
        const matrix rest = trailing(qr->a, k, k);
        if (!is_finished(qr))
            qr->with->kernels->column_squares(&rest, qr->work + k);
        return;
    }
}
