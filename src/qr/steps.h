/* Householder QR with column pivoting. textbook_steps.c is the algorithm; the fused and the blocked
 * steps are the same loop with its updates put off. Each kind goes on from the columns done, and
 * leaves A P = Q R true. */
#ifndef SLICOT_LSQ_STEPS_H
#define SLICOT_LSQ_STEPS_H

#include "qr/lazy_norms.h"
#include "qr/state.h"

/* The whole QR, by whichever steps suit what is left. A truncated one stops at the first column to
 * fail the rank test. qr->size is IN_RANGE, with a's squares in qr->squares, or NOT_SQUARED. */
void slicot_lsq_pivoted_qr(qr_state *qr);

/* The same in scalar loops, for few rows. A single row does not need qr->entry_bound. */
void slicot_lsq_small_steps(qr_state *qr);

/* From 1 to count steps, from the squares in qr->squares. These are right at any scale, and need no
 * scratch. Those that choose pivots stop once the squares leave the range, or enter it. */
void slicot_lsq_textbook_steps(qr_state *qr, ptrdiff_t count);

/* These start from exact squares in range, and go on until the QR ends or the squares leave the
 * range. They return false if there is no scratch. Blocks, which start with this width, also stop
 * when another kind of step is chosen. */
bool slicot_lsq_fused_steps(qr_state *qr);
bool slicot_lsq_blocked_steps(qr_state *qr, ptrdiff_t width);

/* Makes up to width reflectors of a block and leaves them in h, with R's triangle stashed. Only the
 * pivots are updated, a rejected one too. If the squares are too small, it just returns false. */
bool slicot_lsq_factor_panel(qr_state *qr, block_reflector *h, lazy_norms *lazy, ptrdiff_t width);

/* Whether the limit on scratch allows the fused steps their copy. */
bool slicot_lsq_copy_fits(const resources *with, matrix rest);

#endif
