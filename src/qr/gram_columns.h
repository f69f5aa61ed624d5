/* Columns of the Gram matrix of the unreduced part, as far as a block's pivots need them.
 *
 * The columns of A are numbered: first the pivots so far, then the others that have a Gram column,
 * then the other contenders, and last those that rest. Every product is of the matrix as the block
 * found it, and none outlives the block. */
#ifndef SLICOT_LSQ_GRAM_COLUMNS_H
#define SLICOT_LSQ_GRAM_COLUMNS_H

#include "threads/shared_kernels.h"

typedef struct {
    product_room room;
    matrix heads;       /* the first rows of the unreduced part; there may be none */
    matrix bodies;      /* its other rows */
    ptrdiff_t *places;  /* by number: the column of that part */
    ptrdiff_t *numbers; /* by place */
    ptrdiff_t filled;   /* columns that have a Gram column */
    ptrdiff_t active;   /* columns that have an entry in each of those */
    ptrdiff_t settled;  /* pivots whose Gram columns have every entry */
    matrix of_bodies;   /* (i, j): the product of the bodies of columns i < filled and j */
    matrix whole;       /* (j, i): the same with the heads; its user may overwrite it */
    double *strip;      /* LINE new columns of whole, transposed */
} gram_columns;

/* Room for slots Gram columns of a matrix with cols columns. */
gram_columns slicot_lsq_lay_out_gram(arena *memory, ptrdiff_t cols, ptrdiff_t slots);

/* Starts on an unreduced part, all of whose columns rest. */
void slicot_lsq_start_gram(gram_columns *g, const matrix *rest, ptrdiff_t head_rows);

/* A block of of_bodies' or whole's entries: those of count Gram columns from slot on, for the
 * columns from first to end. */
typedef struct {
    ptrdiff_t slot;
    ptrdiff_t count;
    ptrdiff_t first;
    ptrdiff_t end;
} gram_block;

void slicot_lsq_multiply_bodies(const gram_columns *g, gram_block b);
/* Also computes whole's. */
void slicot_lsq_multiply_columns(const gram_columns *g, gram_block b);

/* Exchanges the numbers i < j of two columns that both have a Gram column, or both only contend, or
 * both rest. The Gram columns' entries for the columns before i are no longer needed. */
void slicot_lsq_renumber(const gram_columns *g, ptrdiff_t i, ptrdiff_t j);

/* Records that the columns in these places have been exchanged. */
void slicot_lsq_exchange_places(const gram_columns *g, ptrdiff_t one, ptrdiff_t other);

#endif
