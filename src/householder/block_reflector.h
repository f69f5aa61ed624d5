/* A product of reflectors as one: H(1) ... H(k) = I - V T V' (Schreiber and Van Loan). */
#ifndef SLICOT_LSQ_BLOCK_REFLECTOR_H
#define SLICOT_LSQ_BLOCK_REFLECTOR_H

#include "threads/shared_kernels.h"

typedef struct {
    product_room room;
    matrix v;       /* explicit; for the RZ step, the part below an identity */
    matrix t_lower; /* T' */
    matrix t;
    matrix stashed;     /* the entries of R that V's zeros and ones displace */
    matrix inner;       /* V'C for a chunk of columns */
    matrix weights;     /* T'V'C */
    matrix stand_in;    /* these two only where blocks of a large matrix are factored */
    ptrdiff_t *sources; /* two indices for each column of a chunk */
} block_reflector;

/* T'V'C for some columns: weights' column i is for C's column places[i] - origin. */
typedef struct {
    matrix weights;
    const ptrdiff_t *places;
    ptrdiff_t origin;
} known_weights;

/* A matrix C that a block is applied to. Only body is needed. */
typedef struct {
    matrix heads; /* for the RZ step, where C is [heads; body] */
    matrix body;
    known_weights known;
    double *squares; /* of C's columns; they lose those of C's new first rows, one per reflector */
} block_target;

static inline const kernel_table *kernels_of(const block_reflector *h)
{
    return h->room.kernels;
}

/* Even chunks, so that a narrow last one cannot round equal columns differently. */
static inline ptrdiff_t next_chunk(const block_reflector *h, ptrdiff_t left)
{
    const ptrdiff_t chunks = (left + h->inner.cols - 1) / h->inner.cols;
    return (left + chunks - 1) / chunks;
}

/* Room for up to width <= MAX_ORDER reflectors of this many rows, applied to up to cols columns. */
block_reflector slicot_lsq_lay_out_block(resources *with, arena *memory, ptrdiff_t width,
                                         ptrdiff_t rows, ptrdiff_t cols);

/* Adds the room for stand-ins and known weights. */
void slicot_lsq_lay_out_stand_in(block_reflector *h, arena *memory);

/* Gets the first room from scratch, for a width that suits the rows; false if there is none. */
bool slicot_lsq_acquire_block(resources *with, block_reflector *h, ptrdiff_t rows, ptrdiff_t cols);

/* Takes v as the block's reflectors, whose first known are those that it already has. */
void slicot_lsq_extend_block(block_reflector *h, matrix v, ptrdiff_t known, const double *tau);

/* The same for a panel in DGEQRF's format, whose triangle is stashed until the block is closed. */
void slicot_lsq_open_panel(block_reflector *h, matrix panel, ptrdiff_t known, const double *tau);
void slicot_lsq_close_panel(const block_reflector *h);

/* C = (I - V T V')' C */
void slicot_lsq_apply_block(const block_reflector *h, const block_target *c);

/* [heads body] = [heads body] (I - V T V')', for the RZ step. */
void slicot_lsq_apply_block_to_rows(const block_reflector *h, matrix heads, matrix body);

#endif
