/* The QR of a block's own columns, once they are chosen, and the update of the others. */
#ifndef SLICOT_LSQ_PANEL_H
#define SLICOT_LSQ_PANEL_H

#include "householder/block_reflector.h"
#include "householder/gram_judge.h"
#include "qr/gram_columns.h"
#include "qr/state.h"

/* The next count columns. */
typedef struct {
    ptrdiff_t count;
    const gram_columns *gram; /* if they are pivots; then the others' squares are downdated */
    const gram_judge *judge;  /* if it has taken all their bodies */
} chosen_block;

/* Factors the chosen columns, until the QR stops, and applies their reflectors to the rest of A and
 * to B. */
void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, const chosen_block *chosen);

#endif
