/* The columns that the caller keeps in front, factored without pivoting. */
#ifndef SLICOT_LSQ_INITIAL_STEPS_H
#define SLICOT_LSQ_INITIAL_STEPS_H

#include "qr/state.h"

/* jpvt marks them on entry, and holds the order so far on exit. Carries qr's right-hand sides. */
void slicot_lsq_initial_steps(qr_state *qr);

#endif
