#include "qr/panel.h"

#include "householder/reflector.h"
#include "householder/stand_in.h"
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
            slicot_lsq_apply_block(
                h, &(block_target){.body = block(panel, 0, start, panel.rows, end - start)});
        ptrdiff_t done = start;
        while (done < end && slicot_lsq_householder_step(qr, first + panel.rows, first + end))
            done++;
        if (done > start)
            slicot_lsq_open_panel(h, block(panel, 0, 0, panel.rows, done), start, qr->tau + first);
    }
    return end;
}

/* Offers column j of the stand-in's R, lent to the panel so that it joins the rows above. */
static bool take_small_column(qr_state *qr, matrix small, matrix panel, ptrdiff_t j,
                              double diagonal)
{
    qr->with->kernels->swap(entry(small, 0, j), entry(panel, 0, j), j);
    const bool is_taken = take_column(qr, entry(qr->a, 0, qr->done), diagonal);
    qr->with->kernels->swap(entry(small, 0, j), entry(panel, 0, j), j);
    return is_taken;
}

/* Householder QR of [heads; S], until the QR stops. Returns the columns that are done. */
static matrix factor_stand_in(qr_state *qr, const block_reflector *h, matrix panel,
                              const chosen_block *chosen)
{
    const kernel_table *const kernels = qr->with->kernels;
    const matrix small =
        block(h->stand_in, 0, 0, chosen->gram->heads.rows + panel.cols, panel.cols);
    const matrix heads = top_rows(small, chosen->gram->heads.rows);
    const matrix bodies = trailing(small, heads.rows, 0);
    kernels->copy(&panel, &heads);
    kernels->copy(&chosen->judge->factor, &bodies);
    ptrdiff_t j = 0;
    for (; j < small.cols; j++) {
        const matrix below = column_vector(entry(small, j + 1, j), heads.rows);
        const reflector r = plan_for_column(kernels, *entry(small, j, j), below);
        if (!take_small_column(qr, small, panel, j, r.beta))
            break;
        store_reflector(kernels, &r, entry(small, j, j), below);
        qr->tau[qr->done - 1] = r.tau;
        const matrix later = block(small, 0, j + 1, j + 1 + below.rows, small.cols - j - 1);
        apply_reflector(kernels, &small, j, r.tau, &later);
    }
    return block(small, 0, 0, small.rows, j);
}

/* For the contenders that are not done, T'V'C = (V1 T)' (C's heads) + (X T)' (P' (C's bodies)).
 * small holds [V1; X], and is overwritten. */
static known_weights weights_of_contenders(const block_reflector *h, const gram_columns *g,
                                           const double *squares, matrix small)
{
    const ptrdiff_t done = small.cols;
    const known_weights known = {
        {g->whole.data, done, g->active - done, round_up(done, LINE)}, g->places + done, done};
    if (known.weights.cols == 0)
        return known;
    const matrix t = block(h->t, 0, 0, done, done);
    kernels_of(h)->multiply_by_upper(&small, &t);
    slicot_lsq_multiply(&h->room, &(product){.c = known.weights,
                                             .a = top_rows(small, g->heads.rows),
                                             .transpose_a = true,
                                             .b = g->heads,
                                             .b_columns = known.places,
                                             .pack = h->room.pack});
    slicot_lsq_multiply(&h->room,
                        &(product){.c = known.weights,
                                   .mode = PRODUCT_ADD,
                                   .a = block(small, g->heads.rows, 0, done, done),
                                   .transpose_a = true,
                                   .b = block(g->of_bodies, 0, done, done, known.weights.cols),
                                   .pack = h->room.pack});
    /* A faint column's products may have underflowed. */
    for (ptrdiff_t j = done; j < g->active; j++)
        if (squares[g->places[j]] <= SQUARES_LOW)
            g->places[j] = -1;
    return known;
}

/* Opens the reflectors of the columns that get done, if any, as h. */
static known_weights factor_by_stand_in(qr_state *qr, block_reflector *h, matrix panel,
                                        const chosen_block *chosen)
{
    const gram_columns *const g = chosen->gram;
    const ptrdiff_t first = qr->done;
    const matrix small = factor_stand_in(qr, h, panel, chosen);
    if (small.cols == 0)
        return (known_weights){0};
    slicot_lsq_open_panel(h, small, 0, qr->tau + first);
    h->v = block(panel, 0, 0, panel.rows, small.cols);
    const matrix heads = top_rows(h->v, g->heads.rows);
    const matrix bodies = trailing(h->v, heads.rows, 0);
    const matrix x = block(small, heads.rows, 0, small.cols, small.cols);
    qr->with->kernels->copy(&small, &heads);
    slicot_lsq_expand_reflectors(&h->room, chosen->judge, &x, &bodies);
    return weights_of_contenders(h, g, qr->work + first, small);
}

void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, const chosen_block *chosen)
{
    const ptrdiff_t first = qr->done;
    const matrix panel = next_panel(qr, chosen->count);
    block_target target = {0};
    ptrdiff_t untouched = 0;
    if (chosen->judge != NULL) {
        target.known = factor_by_stand_in(qr, h, panel, chosen);
        untouched = qr->done;
    } else {
        untouched = first + factor_by_leaves(qr, h, panel);
    }
    if (qr->done == first)
        return;
    target.body = block(qr->a, first, untouched, panel.rows, qr->a.cols - untouched);
    target.squares = chosen->gram != NULL ? qr->work + untouched : NULL;
    slicot_lsq_apply_block(h, &target);
    slicot_lsq_apply_block(h,
                           &(block_target){.body = block(qr->b, first, 0, panel.rows, qr->b.cols)});
    slicot_lsq_close_panel(h);
}
