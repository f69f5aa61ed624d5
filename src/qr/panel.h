/* The QR of a block's own columns, once they are chosen. */
#ifndef SLICOT_LSQ_PANEL_H
#define SLICOT_LSQ_PANEL_H

#include "householder/block_reflector.h"
#include "qr/state.h"

/* The next count columns, and the first count columns of the Cholesky factor of C'C, where C is the
 * unreduced part. */
typedef struct {
    ptrdiff_t count;
    matrix cholesky;
    bool is_sound; /* whether that is as accurate as a Householder R */
} chosen_block;

/* Factors the chosen columns, until the QR stops, and applies their reflectors to the rest of A and
 * to B. */
void slicot_lsq_panel_step(qr_state *qr, block_reflector *h, const chosen_block *chosen);

#endif
