/* A block of pivots at a time: select them, factor their panel, update the rest by products. */
#ifndef SLICOT_LSQ_BLOCKED_STEPS_H
#define SLICOT_LSQ_BLOCKED_STEPS_H

#include "qr/state.h"

/* Expects the remaining columns' squares in work. Carries qr's right-hand sides. Stops
 * where the rest is small, or its pivots cannot be guessed. */
void slicot_lsq_blocked_steps(qr_state *qr);

#endif
