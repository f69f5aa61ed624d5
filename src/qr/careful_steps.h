/* The classical algorithm (Businger and Golub) on norms, not their squares. It is right at any
 * scale, and needs no scratch. */
#ifndef SLICOT_LSQ_CAREFUL_STEPS_H
#define SLICOT_LSQ_CAREFUL_STEPS_H

#include "qr/state.h"

/* Offers the next column as it stands. If it is taken, makes its reflector and applies that to the
 * later columns. */
void slicot_lsq_householder_step(qr_state *qr);

typedef enum { TO_THE_END, UNTIL_IN_RANGE } careful_span;

/* Takes one step at least. */
void slicot_lsq_careful_steps(qr_state *qr, careful_span span);

#endif
