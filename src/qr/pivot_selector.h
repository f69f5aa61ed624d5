/* The next pivots of QR, found ahead of it by matrix products.
 *
 * Pivoted Cholesky of C'C picks the pivots of pivoted QR of C, and needs only the pivots' own
 * columns of C'C. These Gram columns are computed in batches for the likeliest candidates and kept
 * until they are used. Where the pivots are nearly orthogonal, the Cholesky factor is as accurate
 * as a Householder R, and saves a product. */
#ifndef SLICOT_LSQ_PIVOT_SELECTOR_H
#define SLICOT_LSQ_PIVOT_SELECTOR_H

#include "qr/panel.h"

/* Entry j of each long vector belongs to the column now in place j. */
typedef struct {
    qr_state *qr;
    product_room room;
    double *predicted; /* squared norms, downdated through the pivots chosen so far */
    double *peaks; /* squared norms when no Gram column was last kept: the scale of their errors */
    matrix cholesky;              /* a column per pivot of the block */
    matrix inverse;               /* of the block's R, with rows scaled to a unit diagonal */
    matrix batch;                 /* new Gram columns, as rows */
    matrix gram;                  /* a column per slot */
    matrix owners_rows;           /* the owners' rows of cholesky */
    ptrdiff_t owners[GRAM_SLOTS]; /* the place of each slot's column */
    ptrdiff_t cached;             /* slots in use */
    ptrdiff_t computed;           /* Gram columns so far, used or not */
    ptrdiff_t used;
    ptrdiff_t next_batch;
    double reference;       /* the largest squared norm at the last exact computation */
    bool has_faint_columns; /* whose Gram values may underflow */
    bool is_guessing_badly; /* nearly every pivot of the last block needed a batch of its own */
} pivot_selector;

/* Room for blocks of width pivots, with the other sizes in proportion. */
void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width);

/* Swaps the next pivots into place, and records where each came from. There are none only if the
 * remaining squares are out of range. */
chosen_block slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t *came_from);

/* Takes the finished block's rows of R out of the norms and the kept Gram columns. */
void slicot_lsq_downdate_selector(pivot_selector *s, const chosen_block *chosen);

#endif
