/* Householder QR with column pivoting.
 *
 * Three kinds of step take turns, each going on from the columns done and leaving A P = Q R true:
 * blocked steps while the rest is large, fused steps while its squares are in range, and careful
 * steps, which work at any scale. */
#ifndef SLICOT_LSQ_PIVOTED_QR_H
#define SLICOT_LSQ_PIVOTED_QR_H

#include "qr/state.h"

/* Both start from no columns done, a new estimator, and column_squares of a in work. They set the
 * scalars of the columns done. */

/* Stops at the first column to fail the rank test. */
void slicot_lsq_truncated_qr(qr_state *qr, double largest_squares);

/* As DGEQP3: first the columns that jpvt marks, then the others to the end. */
void slicot_lsq_full_qr(qr_state *qr, double largest_squares);

#endif
