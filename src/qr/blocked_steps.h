/* A block at a time: factor a panel, then update the trailing matrix by matrix products. */
#ifndef SLICOT_LSQ_BLOCKED_STEPS_H
#define SLICOT_LSQ_BLOCKED_STEPS_H

#include "qr/state.h"

/* The width of the next block, or 0 to stop. */
typedef ptrdiff_t width_rule(const qr_state *qr);

/* From exact squares in range, until the QR ends, they leave the range or the rule says so. False
 * if there is no scratch. */
bool slicot_lsq_blocked_steps(qr_state *qr, width_rule *width_for, ptrdiff_t widest);

#endif
