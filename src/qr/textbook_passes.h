/* A textbook step in two passes down the rows, which the team shares by slabs.
 *
 * Before step k, each column j >= k still lacks weights[j] times the last reflector's vector, from
 * row k down. It gets that before anything is computed from it. */
#ifndef SLICOT_LSQ_TEXTBOOK_PASSES_H
#define SLICOT_LSQ_TEXTBOOK_PASSES_H

#include "qr/state.h"

typedef struct {
    qr_state *qr;
    const double *last;  /* the last reflector's column, or null if no column lacks anything */
    ptrdiff_t reach;     /* the reflectors so far, and the pivot, are zero from this row on */
    double *pivot;       /* the column that holds the pivot's rows below the diagonal */
    double pivot_weight; /* of what those lack */
} textbook_qr;

/* Offers that column. If it is taken, its reflector becomes the last. */
void slicot_lsq_step_in_two_passes(textbook_qr *t, ptrdiff_t pivot);

/* Gives the columns from first to end what they lack, from that row down. */
void slicot_lsq_finish_columns(const textbook_qr *t, ptrdiff_t row, ptrdiff_t first, ptrdiff_t end);

#endif
