/* The next pivots of QR, found ahead of it by matrix products.
 *
 * Pivoted Cholesky of C'C picks the pivots of pivoted QR of C, and needs only the pivots' own
 * columns of C'C. These Gram columns are computed in batches for the likeliest candidates and kept
 * until they are used. They only choose: no factor is made from them. */
#ifndef SLICOT_LSQ_PIVOT_SELECTOR_H
#define SLICOT_LSQ_PIVOT_SELECTOR_H

#include "qr/state.h"

/* Entry j of each long vector belongs to the column now in place j. */
typedef struct {
    qr_state *qr;
    pack_buffer pack;
    double *predicted;            /* squared norms, downdated through the pivots chosen so far */
    matrix cholesky;              /* a column per pivot of the block */
    matrix inverse;               /* of the block's R, with rows scaled to a unit diagonal */
    matrix batch;                 /* new Gram columns, as rows */
    matrix gram;                  /* a column per slot */
    matrix owners_rows;           /* the owners' rows of cholesky */
    ptrdiff_t owners[GRAM_SLOTS]; /* the place of each slot's column */
    ptrdiff_t cached;             /* slots in use */
    ptrdiff_t computed;           /* Gram columns so far, used or not */
    ptrdiff_t next_batch;
    double reference; /* the largest squared norm at the last exact computation */
} pivot_selector;

/* Room for blocks of width pivots, with the other sizes in proportion. */
void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width);

/* Swaps the next pivots into place, records where each came from, and returns their number:
 * 0 only if the remaining squares are out of range. */
ptrdiff_t slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t *came_from);

/* Takes the last count rows of R out of the norms and the kept Gram columns. */
void slicot_lsq_downdate_selector(pivot_selector *s, ptrdiff_t count);

#endif
