/* Householder QR with column pivoting.
 *
 * Three kinds of step take turns, each going on from the columns done and leaving A P = Q R true:
 * blocked steps while the rest is large, fused steps while its squares are in range, and careful
 * steps, which work at any scale. */
#ifndef SLICOT_LSQ_PIVOTED_QR_H
#define SLICOT_LSQ_PIVOTED_QR_H

#include "qr/state.h"

/* Stops at the first column to fail a truncated QR's rank test. A full QR goes as DGEQP3 does:
 * first the columns that jpvt marks, then the others to the end.
 *
 * It starts from no columns done, a new estimator, and column_squares of a in work. largest is 1 if
 * those are in range, and else the magnitude of the largest entry. It sets the scalars of the
 * columns done. */
void slicot_lsq_pivoted_qr(qr_state *qr, double largest);

#endif
