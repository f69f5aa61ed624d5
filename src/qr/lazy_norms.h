/* Which column is largest now, within a block.
 *
 * The trailing matrix C stays as the block found it. Partial norms only fall, so a stale one is an
 * upper bound, and a column's dot products can wait until it could be the pivot. */
#ifndef SLICOT_LSQ_LAZY_NORMS_H
#define SLICOT_LSQ_LAZY_NORMS_H

#include "householder/block_reflector.h"

/* Each array has an entry or a column for each column of C. A block of one reflector needs none. */
typedef struct {
    const block_reflector *h; /* the reflectors so far, which stand in C's first columns */
    matrix c;
    const double *squares; /* of the partial norms at the block's start */
    ptrdiff_t *levels;     /* how many of the reflectors each column has met */
    matrix dots;           /* V'c, for those */
    double *bounds;        /* the squares, downdated for those */
    ptrdiff_t *candidates;
    matrix to_r; /* the top of V T': a column's new entries of R are the top of c - V T' V'c */
} lazy_norms;

lazy_norms slicot_lsq_lay_out_lazy_norms(arena *memory, ptrdiff_t width, ptrdiff_t cols);

/* Before the block's first reflector is noted. */
void slicot_lsq_start_lazy_norms(lazy_norms *lazy, const block_reflector *h, matrix c,
                                 const double *squares);

/* After h has gained a reflector, whose column came from that place. */
void slicot_lsq_note_reflector(const lazy_norms *lazy, ptrdiff_t came_from);

/* Brings a column's dot products and bound up to date, and returns the bound. */
double slicot_lsq_refresh(const lazy_norms *lazy, ptrdiff_t column);

/* The first of the largest columns, refreshed. NO_PIVOT if it has fallen too far from old_squares,
 * or if a sample of the columns suggests so: a block may end anywhere. */
ptrdiff_t slicot_lsq_search_pivot(const lazy_norms *lazy, double old_squares);

#endif
