#include "qr/blocked_steps.h"

#include "qr/panel.h"
#include "qr/pivot_selector.h"

static ptrdiff_t block_width_for(const qr_state *qr)
{
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    const bool waits_for_memory =
        rest.rows * rest.cols >= WIDE_PIVOTS_MIN_WORDS || qr->with->kernels->balanced_width >= LINE;
    const bool is_wide =
        rest.rows >= WIDE_PIVOTS_MIN_ROWS && (waits_for_memory || rest.cols <= BLOCK_WIDTH);
    return smaller(is_wide ? BLOCK_WIDTH : NARROW_WIDTH, smaller(rest.rows, rest.cols));
}

static void run_blocks(qr_state *qr, block_reflector *h, pivot_selector *selector)
{
    while (!is_finished(qr) && is_worth_blocking(qr) && !selector->is_guessing_badly) {
        const ptrdiff_t first = qr->done;
        const ptrdiff_t width = smaller(block_width_for(qr), h->t_lower.cols);
        ptrdiff_t came_from[BLOCK_WIDTH];
        const ptrdiff_t head_rows = 0; /* no stand-in: it is not accurate row by row */
        chosen_block chosen = {.gram = &selector->gram};
        chosen.count = slicot_lsq_select_pivots(selector, width, head_rows, came_from);
        if (chosen.count == 0)
            return;
        if (selector->judge.order == chosen.count)
            chosen.judge = &selector->judge;
        slicot_lsq_panel_step(qr, h, &chosen);
        /* The pivots after a rejected one go back: the classical order never moved them. */
        for (ptrdiff_t i = chosen.count - 1; i > qr->done - first; i--)
            swap_columns(qr, first + i, came_from[i]);
    }
}

static void lay_out(qr_state *qr, arena *memory, ptrdiff_t width, block_reflector *h,
                    pivot_selector *selector)
{
    const ptrdiff_t cols = larger(qr->a.cols, qr->b.cols);
    *h = slicot_lsq_lay_out_block(qr->with, memory, width, qr->a.rows, cols);
    slicot_lsq_lay_out_selector(selector, qr, memory, width);
    slicot_lsq_lay_out_stand_in(h, memory);
    selector->gram.room = h->room;
}

void slicot_lsq_blocked_steps(qr_state *qr)
{
    block_reflector h;
    pivot_selector selector;
    /* A very wide matrix is allowed too little scratch per column for whole blocks. */
    for (ptrdiff_t width = block_width_for(qr); width > 1; width /= 2) {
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
