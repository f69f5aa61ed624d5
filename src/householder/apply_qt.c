#include "householder/apply_qt.h"

#include "householder/block_reflector.h"
#include "householder/reflector.h"
#include "kernels/magnitudes.h"

/* The columns from k on that may form a block, down to their last nonzero row. */
static matrix next_panel(matrix q, ptrdiff_t k, ptrdiff_t most)
{
    const matrix rest = trailing(q, k, k);
    ptrdiff_t width = 1;
    while (width < smaller(most, rest.cols) &&
           fabs(*entry(rest, width, width)) >= fabs(*rest.data) / FALL_LIMIT)
        width++;
    const matrix panel = block(rest, 0, 0, rest.rows, width);
    return top_rows(panel, slicot_lsq_reach(&panel, width));
}

/* False if there is no scratch. */
static bool apply_by_blocks(resources *with, matrix q, const double *tau, matrix b)
{
    const ptrdiff_t width = q.rows >= WIDE_MIN_ROWS ? WIDE_BLOCK : MEDIUM_BLOCK;
    arena memory = {0};
    slicot_lsq_lay_out_block(with, &memory, width, q.rows, b.cols);
    if (!scratch_acquire(&with->scratch, &memory))
        return false;
    block_reflector h = slicot_lsq_lay_out_block(with, &memory, width, q.rows, b.cols);
    for (ptrdiff_t k = 0; k < q.cols; k += h.v.cols) {
        const matrix panel = next_panel(q, k, width);
        for (ptrdiff_t j = 0; j < panel.cols; j++)
            slicot_lsq_stash_triangle(&h, panel, j);
        slicot_lsq_form_block(&h, panel, tau + k);
        slicot_lsq_apply_block(&h, &(block_target){.body = block(b, k, 0, panel.rows, b.cols)});
        slicot_lsq_restore_triangle(&h);
    }
    scratch_release(&with->scratch);
    return true;
}

void slicot_lsq_apply_qt(resources *with, const matrix *q, const double *tau, const matrix *b)
{
    if (is_worth_blocks(q->cols, b->cols) && apply_by_blocks(with, *q, tau, *b))
        return;
    for (ptrdiff_t k = 0; k < q->cols; k++)
        apply_reflector(with->kernels, q, k, tau[k], b);
}
