/* The QR of a block's own columns, once they are chosen. */
#ifndef SLICOT_LSQ_PANEL_H
#define SLICOT_LSQ_PANEL_H

#include "householder/block_reflector.h"
#include "qr/state.h"

/* Factors the next count columns, until the QR stops, and applies their reflectors to the rest of
 * A and to B. */
void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, ptrdiff_t count);

#endif
