#include "qr/initial_steps.h"

#include "householder/reflector.h"
#include "qr/householder_step.h"
#include "qr/panel.h"
#include "qr/permutation.h"

/* Returns their number. */
static ptrdiff_t move_to_front(const qr_state *qr)
{
    ptrdiff_t count = 0;
    for (ptrdiff_t j = 0; j < qr->a.cols; j++)
        if (qr->jpvt[j] != 0)
            qr->with->kernels->swap(entry(qr->a, 0, count++), entry(qr->a, 0, j), qr->a.rows);
    put_initial_columns_first(qr->jpvt, qr->a.cols);
    return count;
}

static void factor_by_blocks(qr_state *qr, ptrdiff_t end)
{
    block_reflector h;
    if (!slicot_lsq_acquire_block(qr->with, &h, qr->a.rows, larger(qr->a.cols, qr->b.cols)))
        return;
    while (qr->done < end)
        slicot_lsq_panel_step(qr, &h,
                              &(chosen_block){.count = smaller(h.t_lower.cols, end - qr->done)});
    scratch_release(&qr->with->scratch);
}

void slicot_lsq_initial_steps(qr_state *qr)
{
    const ptrdiff_t end = smaller(move_to_front(qr), qr->a.rows);
    if (end >= LEAF_WIDTH && qr->a.rows * (qr->a.cols + qr->b.cols) > STACK_WORDS)
        factor_by_blocks(qr, end);
    for (ptrdiff_t k = qr->done; k < end; k++) {
        slicot_lsq_householder_step(qr, qr->a.rows, qr->a.cols);
        apply_reflector(qr->with->kernels, &qr->a, k, qr->tau[k], &qr->b);
    }
}
