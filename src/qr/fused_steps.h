/* One reflector at a time on an aligned copy, with a single pass over it for each. */
#ifndef SLICOT_LSQ_FUSED_STEPS_H
#define SLICOT_LSQ_FUSED_STEPS_H

#include "qr/state.h"

/* From exact squares in range, until the QR ends or they leave it. False if there is no scratch. */
bool slicot_lsq_fused_steps(qr_state *qr);

#endif
