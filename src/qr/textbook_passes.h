/* The passes down the rows that the textbook steps make, shared among the team by slabs.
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

/* Updates row k, and swaps in column j, but for the rows between the diagonal and the reach. */
void slicot_lsq_start_pivot(textbook_qr *t, ptrdiff_t j);

/* The first pass, which writes nothing: the squares of those rows, as they will be. They must not
 * be too large. */
double slicot_lsq_pivot_squares(const textbook_qr *t);

/* Updates those rows and swaps them in, for a pivot that is rejected or out of range. */
void slicot_lsq_finish_pivot(textbook_qr *t);

/* The second pass, once the pivot is taken: its rows become v = factor x, and the later columns c
 * get their weights tau v'c and their row of R. */
void slicot_lsq_reflect_later_columns(textbook_qr *t, double factor, double tau);

/* Gives the columns from first to end what they lack, from that row down. */
void slicot_lsq_finish_columns(const textbook_qr *t, ptrdiff_t row, ptrdiff_t first, ptrdiff_t end);

#endif
