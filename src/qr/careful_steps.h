/* The classical algorithm (Businger and Golub) on norms, not their squares: right at any scale. */
#ifndef SLICOT_LSQ_CAREFUL_STEPS_H
#define SLICOT_LSQ_CAREFUL_STEPS_H

#include "qr/state.h"

/* Carries qr's right-hand sides. */
void slicot_lsq_careful_steps(qr_state *qr);

#endif
