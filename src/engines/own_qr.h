/* How the library's own steps take a problem over, and hand it back. */
#ifndef SLICOT_LSQ_OWN_QR_H
#define SLICOT_LSQ_OWN_QR_H

#include "engines/engine.h"
#include "qr/state.h"

/* Columns of zeros past the diagonal's end stay as and where they are, unless they are initial. */
static inline ptrdiff_t columns_to_factor(const qr_problem *p)
{
    ptrdiff_t cols = p->a.cols;
    while (cols > p->a.rows && magnitude_bits(*entry(p->a, 0, cols - 1)) == 0 &&
           (p->test.kind == TRUNCATED_QR || p->jpvt[cols - 1] == 0) &&
           slicot_lsq_are_zero(entry(p->a, 0, cols - 1), p->a.rows))
        cols--;
    return cols;
}

/* On the first so many rows and columns; with is null for the small steps. */
static inline void start_qr(qr_state *qr, resources *with, qr_problem *p, ptrdiff_t rows,
                            ptrdiff_t cols)
{
    qr->with = with;
    qr->a = (matrix){p->a.data, rows, cols, p->a.stride};
    qr->jpvt = p->jpvt;
    qr->tau = p->tau;
    qr->squares = p->work.data;
    qr->exact_squares = p->work.data + cols;
    qr->initial = 0;
    qr->done = 0;
    qr->has_stopped = false;
    start_estimator(&qr->estimator, &p->test, &p->found, OWN_SUMS,
                    with != NULL ? with->kernels : NULL, qr->squares, cols);
}

static inline void finish_qr(const qr_state *qr, const qr_problem *p)
{
    set_zero(qr->tau + qr->done, smaller(p->a.rows, p->a.cols) - qr->done);
    for (ptrdiff_t j = qr->a.cols; j < p->a.cols; j++)
        p->jpvt[j] = (integer)(j + 1);
}

#endif
