/* A block at a time: factor a panel, then update the trailing matrix by matrix products. */
#ifndef SLICOT_LSQ_BLOCKED_STEPS_H
#define SLICOT_LSQ_BLOCKED_STEPS_H

#include "qr/state.h"

/* The width for a trailing matrix, or 0 to stop. It may not grow as that shrinks. */
typedef ptrdiff_t width_rule(matrix rest);

/* From exact squares in range, until the QR ends, they leave the range or the rule says so. False
 * if there is no scratch. */
bool slicot_lsq_blocked_steps(qr_state *qr, width_rule *width_for);

#endif
