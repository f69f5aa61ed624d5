/* One column of QR, without pivoting. */
#ifndef SLICOT_LSQ_HOUSEHOLDER_STEP_H
#define SLICOT_LSQ_HOUSEHOLDER_STEP_H

#include "qr/state.h"

/* Offers the next column as it stands. If it is taken, makes its reflector and applies that to the
 * later columns before end. The column must be zero from row reach on. */
bool slicot_lsq_householder_step(qr_state *qr, ptrdiff_t reach, ptrdiff_t end);

#endif
