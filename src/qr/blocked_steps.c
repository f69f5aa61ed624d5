#include "qr/blocked_steps.h"

#include "qr/panel.h"
#include "qr/pivot_selector.h"

static void run_blocks(qr_state *qr, block_reflector *h, pivot_selector *selector)
{
    while (!is_finished(qr) && is_worth_blocking(qr) && !selector->is_guessing_badly) {
        const ptrdiff_t first = qr->done;
        ptrdiff_t came_from[BLOCK_WIDTH];
        const chosen_block chosen = slicot_lsq_select_pivots(selector, came_from);
        if (chosen.count == 0)
            return;
        slicot_lsq_panel_step(qr, h, &chosen);
        const ptrdiff_t accepted = qr->done - first;
        /* The pivots after a rejected one go back: the classical order never moved them. */
        for (ptrdiff_t i = chosen.count - 1; i > accepted; i--)
            swap_columns(qr, first + i, came_from[i]);
        if (!is_finished(qr))
            slicot_lsq_downdate_selector(selector, &chosen);
    }
}

static void lay_out(qr_state *qr, arena *memory, ptrdiff_t width, block_reflector *h,
                    pivot_selector *selector)
{
    const ptrdiff_t cols = larger(qr->a.cols, qr->b.cols);
    *h = slicot_lsq_lay_out_block(qr->with, memory, width, qr->a.rows, cols);
    slicot_lsq_lay_out_selector(selector, qr, memory, width);
    selector->room = h->room;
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
        return;
    }
}
