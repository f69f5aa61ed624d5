/* A block's reflectors, one pivot at a time. */
#ifndef SLICOT_LSQ_PANEL_H
#define SLICOT_LSQ_PANEL_H

#include "qr/lazy_norms.h"
#include "qr/state.h"

/* Makes up to width reflectors and leaves them in h, with R's triangle stashed. Only the pivots
 * are updated, a rejected one included. False, with nothing done, if the squares are too small. */
bool slicot_lsq_factor_panel(qr_state *qr, block_reflector *h, lazy_norms *lazy, ptrdiff_t width);

#endif
