/* Householder QR with column pivoting.
 *
 * Three kinds of step take turns, each going on from the columns done and leaving A P = Q R true:
 * blocked steps while the rest is large, fused steps while its squares are in range, and careful
 * steps, which work at any scale. */
#ifndef SLICOT_LSQ_PIVOTED_QR_H
#define SLICOT_LSQ_PIVOTED_QR_H

#include "qr/state.h"

/* Stops at the first column to fail the test. On entry work holds column_squares of a, and
 * largest_squares is their largest. */
void slicot_lsq_truncated_qr(qr_state *qr, rank_test test, double largest_squares);

#endif
