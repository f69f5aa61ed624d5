/* Householder QR with column pivoting.
 *
 * Several kinds of step take turns, each going on from the columns done and leaving A P = Q R true:
 * blocked steps while the trailing matrix is large, fused steps once it is small, and careful
 * steps while its squares are out of range or there is no scratch. */
#ifndef SLICOT_LSQ_PIVOTED_QR_H
#define SLICOT_LSQ_PIVOTED_QR_H

#include "qr/state.h"

/* Stops at the first column to fail a truncated QR's rank test. A full QR goes as DGEQP3 does:
 * first the columns that jpvt marks, then the others to the end.
 *
 * It starts from no columns done and a new estimator, and sets the scalars of the columns done.
 * Either has_squares, and qr->squares holds a's, in range; or largest is a's largest magnitude. */
void slicot_lsq_pivoted_qr(qr_state *qr, bool has_squares, double largest);

#endif
