/* The classical algorithm in scalar loops, for matrices too small to repay any set-up. It needs no
 * kernels and no scratch, and is right at any scale. */
#ifndef SLICOT_LSQ_SMALL_STEPS_H
#define SLICOT_LSQ_SMALL_STEPS_H

#include "qr/state.h"

/* From no columns done to the end, initial columns first in a full QR. largest is the magnitude of
 * the largest entry, which a single row does not need. */
void slicot_lsq_small_steps(qr_state *qr, double largest);

#endif
