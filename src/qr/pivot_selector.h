/* The next pivots of QR, found ahead of it by matrix products.
 *
 * Pivoted Cholesky of C'C picks the pivots of pivoted QR of C, and needs only the pivots' own
 * columns of C'C. Norms only fall, so it also needs only the rows of the contenders: the columns
 * that had no less, when they were last downdated, than the next pivot has left. */
#ifndef SLICOT_LSQ_PIVOT_SELECTOR_H
#define SLICOT_LSQ_PIVOT_SELECTOR_H

#include "householder/gram_judge.h"
#include "qr/gram_columns.h"
#include "qr/state.h"

typedef struct {
    qr_state *qr;
    gram_columns gram; /* its first whole columns become the Cholesky factor's */
    gram_judge judge;  /* of the pivots' bodies */
    double *predicted; /* by number: squared norms, downdated through the pivots met so far */
    double most_resting;
    double fall;        /* the share of their squares that contenders have lately lost in a step */
    double yield;       /* the share of recent Gram columns that pivots have used */
    bool settles;       /* all norms are downdated after each GRAM_BATCH pivots of this block */
    bool was_cut_short; /* the last block */
    matrix inverse;     /* of the block's R, with rows scaled to a unit diagonal */
    double reference;   /* the largest squared norm at the last exact computation */
    bool is_guessing_badly; /* choosing ahead costs more passes over A than it saves */
} pivot_selector;

/* Room for blocks of up to width pivots. */
void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width);

/* Swaps up to width pivots into place, records where each came from, and returns their number. The
 * Gram columns are cut after head_rows rows, which is 0 or at least width. If the judge has taken
 * all the pivots, they are the first contenders. */
ptrdiff_t slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t width, ptrdiff_t head_rows,
                                   ptrdiff_t *came_from);

#endif
