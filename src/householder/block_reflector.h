/* A product of reflectors in compact WY form (Schreiber and Van Loan):
 * H(1) ... H(k) = I - V T V'. */
#ifndef SLICOT_LSQ_BLOCK_REFLECTOR_H
#define SLICOT_LSQ_BLOCK_REFLECTOR_H

#include "threads/shared_kernels.h"

typedef struct {
    product_room room;
    matrix v;       /* explicit; for the RZ step, the part below an identity */
    matrix t_lower; /* T', of the widest block */
    matrix stashed; /* the entries of R that V's zeros and ones displace */
    matrix dots;    /* V'C for a chunk of columns */
    matrix weights; /* T'V'C */
} block_reflector;

/* Called on columns that have just been updated. team is null within a shared loop. */
typedef void column_visitor(const void *context, thread_team *team, ptrdiff_t first, ptrdiff_t end);

/* A matrix C that a block is applied to. Only body is needed. */
typedef struct {
    matrix heads; /* for the RZ step, where C is [heads; body] */
    matrix body;
    column_visitor *visit;
    const void *context;
} block_target;

static inline const kernel_table *kernels_of(const block_reflector *h)
{
    return h->room.kernels;
}

/* T' of the reflectors that the block has now. */
static inline matrix t_lower_of(const block_reflector *h)
{
    return (matrix){h->t_lower.data, h->v.cols, h->v.cols, h->t_lower.stride};
}

/* Not for tuning: a block can cost small entries of X their digits, so right-hand sides and initial
 * columns get blocks only where LAPACK gives them some. */
enum { UNBLOCKED_MAX_REFLECTORS = 32, BLOCKED_MIN_RHS = 16 };

static inline bool may_take_blocks(ptrdiff_t reflectors, ptrdiff_t nrhs)
{
    return reflectors > UNBLOCKED_MAX_REFLECTORS && nrhs >= BLOCKED_MIN_RHS;
}

/* Room for up to width <= MAX_ORDER reflectors of this many rows. It suits cols columns at a time,
 * and serves any number. */
block_reflector slicot_lsq_lay_out_block(resources *with, arena *memory, ptrdiff_t width,
                                         ptrdiff_t rows, ptrdiff_t cols);

/* The row y = factor x' T', for the first count reflectors. */
void slicot_lsq_row_times_t(const block_reflector *h, ptrdiff_t count, const double *x,
                            double factor, matrix y);

/* Extends T for reflector k, from the dot products of its vector with the earlier ones. */
void slicot_lsq_extend_t(const block_reflector *h, ptrdiff_t k, const double *overlaps, double tau);

/* Makes the block of the reflectors in v. */
void slicot_lsq_form_block(block_reflector *h, matrix v, const double *tau);

/* Puts the zeros and the one into column k of a panel in DGEQRF's format, in place of R's entries,
 * until slicot_lsq_restore_triangle puts back those of all of h->v. */
void slicot_lsq_stash_triangle(const block_reflector *h, matrix panel, ptrdiff_t k);
void slicot_lsq_restore_triangle(const block_reflector *h);

/* C = (I - V T V')' C */
void slicot_lsq_apply_block(const block_reflector *h, const block_target *c);

/* [heads body] = [heads body] (I - V T V')', for the RZ step. */
void slicot_lsq_apply_block_to_rows(const block_reflector *h, matrix heads, matrix body);

#endif
