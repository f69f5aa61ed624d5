#include "qr/panel.h"

#include "qr/householder_step.h"

/* Factors the next count columns leaf by leaf, until one is rejected. Returns the first column
 * that has none of the new reflectors applied; h holds those, if there are any. */
static ptrdiff_t factor_panel(qr_state *qr, block_reflector *h, ptrdiff_t count)
{
    const ptrdiff_t first = qr->done;
    const matrix panel = block(qr->a, first, first, qr->a.rows - first, count);
    ptrdiff_t end = 0;
    while (end < count && !qr->has_stopped) {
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

void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, ptrdiff_t count)
{
    const ptrdiff_t first = qr->done;
    const ptrdiff_t untouched = factor_panel(qr, h, count);
    if (qr->done == first)
        return;
    slicot_lsq_apply_block(h, NULL, trailing(qr->a, first, untouched));
    slicot_lsq_apply_block(h, NULL, trailing(qr->b, first, 0));
    slicot_lsq_close_panel(h);
}
