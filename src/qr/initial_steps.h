/* The columns that the caller keeps in front, which are factored without pivoting. */
#ifndef SLICOT_LSQ_INITIAL_STEPS_H
#define SLICOT_LSQ_INITIAL_STEPS_H

#include "qr/state.h"

/* Sets jpvt and qr->initial. A full QR moves the columns that jpvt marks to the front. */
void slicot_lsq_order_initial_columns(qr_state *qr);

/* Factors those that are left, one at a time. */
void slicot_lsq_initial_steps(qr_state *qr);

#endif
