#include "qr/initial_steps.h"

#include "qr/careful_steps.h"
#include "qr/permutation.h"

void slicot_lsq_order_initial_columns(qr_state *qr)
{
    if (stops_at_rank(qr)) {
        set_identity(qr->jpvt, qr->a.cols);
        return;
    }
    for (ptrdiff_t j = 0; j < qr->a.cols; j++) {
        if (qr->jpvt[j] != 0) {
            qr->with->kernels->swap(entry(qr->a, 0, qr->initial), entry(qr->a, 0, j), qr->a.rows);
            swap_numbers(qr->squares, qr->initial++, j);
        }
    }
    put_initial_columns_first(qr->jpvt, qr->a.cols);
}

void slicot_lsq_initial_steps(qr_state *qr)
{
    while (qr->done < qr->initial && !is_finished(qr))
        slicot_lsq_householder_step(qr);
}
