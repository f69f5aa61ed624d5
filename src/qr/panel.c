#include "qr/panel.h"

#include "householder/reconstruction.h"
#include "kernels/magnitudes.h"
#include "qr/householder_step.h"

/* The next count columns, down to their last nonzero row: their reflectors end there too. */
static matrix next_panel(const qr_state *qr, ptrdiff_t count)
{
    const matrix panel = block(qr->a, qr->done, qr->done, qr->a.rows - qr->done, count);
    return top_rows(panel, slicot_lsq_reach(&panel, count));
}

/* Leaf by leaf, until the QR stops. Returns the first column of the panel that has none of the new
 * reflectors applied; h holds those, if there are any. */
static ptrdiff_t factor_by_leaves(qr_state *qr, block_reflector *h, matrix panel)
{
    const ptrdiff_t first = qr->done;
    ptrdiff_t end = 0;
    while (end < panel.cols && !qr->has_stopped) {
        const ptrdiff_t start = end;
        end = smaller(start + LEAF_WIDTH, panel.cols);
        if (start > 0)
            slicot_lsq_apply_block(h, NULL, block(panel, 0, start, panel.rows, end - start));
        ptrdiff_t done = start;
        while (done < end && slicot_lsq_householder_step(qr, first + panel.rows, first + end))
            done++;
        if (done > start)
            slicot_lsq_open_panel(h, block(panel, 0, 0, panel.rows, done), start, qr->tau + first);
    }
    return end;
}

/* Offers the planned columns of R, each lent to A so that it joins the rows above. */
static void take_planned_columns(qr_state *qr, const block_reflector *h, matrix panel)
{
    for (ptrdiff_t j = 0; j < panel.cols && !qr->has_stopped; j++) {
        double *const planned = entry(h->stashed, 0, j);
        qr->with->kernels->swap(planned, entry(panel, 0, j), j);
        take_column(qr, entry(qr->a, 0, qr->done), planned[j]);
        qr->with->kernels->swap(planned, entry(panel, 0, j), j);
    }
}

void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, const chosen_block *chosen)
{
    const ptrdiff_t first = qr->done;
    const matrix panel = next_panel(qr, chosen->count);
    const bool is_reconstructed =
        chosen->is_sound &&
        slicot_lsq_plan_reconstruction(h, &panel, &chosen->cholesky, qr->tau + first);
    ptrdiff_t untouched = 0;
    if (is_reconstructed) {
        take_planned_columns(qr, h, panel);
        untouched = qr->done - first;
        slicot_lsq_reconstruct_panel(h, &(matrix){panel.data, panel.rows, untouched, panel.stride});
    } else {
        untouched = factor_by_leaves(qr, h, panel);
    }
    if (qr->done == first)
        return;

    const matrix later =
        block(qr->a, first, first + untouched, panel.rows, qr->a.cols - first - untouched);
    if (is_reconstructed) {
        const matrix cholesky = trailing(chosen->cholesky, untouched, 0);
        slicot_lsq_apply_by_cholesky(h, &cholesky, &later);
        if (qr->b.cols > 0)
            slicot_lsq_reconstruct_triangle(h);
    } else {
        slicot_lsq_apply_block(h, NULL, later);
    }
    slicot_lsq_apply_block(h, NULL, block(qr->b, first, 0, panel.rows, qr->b.cols));
    slicot_lsq_close_panel(h);
}
