/* Some columns take some reflectors in turn: for A, for Q'B, and for the RZ step and Z'X.
 *
 *     for each reflector I - tau [1; v] [1; v]', where the column c owes w u from the one before:
 *         c = c - w u,  d = v'c                    one pass
 *         w = tau (head + d),  head = head - w
 *         downdate c's norm by head, or compute it anew if it is worn
 *
 * A column's bits do not depend on when it catches up, or with which others. */
#ifndef SLICOT_LSQ_CATCH_UP_H
#define SLICOT_LSQ_CATCH_UP_H

#include "threads/shared_kernels.h"

/* The rows of so many reflectors are kept: those that a catch-up takes, and the one before. */
enum { KEPT_SPANS = 32 };

_Static_assert(SHORT_WINDOW > 0 && SHORT_WINDOW <= WINDOW && (int)WINDOW < (int)KEPT_SPANS,
               "a window's spans must be kept");

/* A window's vectors should stay in the last-level cache. */
static inline ptrdiff_t window_for(ptrdiff_t rows)
{
    return rows <= WINDOW_WORDS / WINDOW ? WINDOW : larger(WINDOW_WORDS / rows, SHORT_WINDOW);
}

/* Reflector r has its vector in column r of v, or in the r-th from the end if they are reversed. */
typedef struct {
    matrix v;
    const double *tau;
    bool are_reversed;
    bool share_rows; /* as in a QR: reflector r has its 1 in row r, and its vector below that */
    span spans[KEPT_SPANS]; /* outside which each vector is zero; see span_of */
} reflectors;

typedef enum { QR_REFLECTORS, RZ_REFLECTORS, REVERSED_RZ_REFLECTORS } reflector_kind;

/* The spans are left unset. */
static inline void set_reflectors(reflectors *q, matrix v, const double *tau, reflector_kind kind)
{
    q->v = v;
    q->tau = tau;
    q->are_reversed = kind == REVERSED_RZ_REFLECTORS;
    q->share_rows = kind == QR_REFLECTORS;
}

static inline span *span_of(reflectors *q, ptrdiff_t r)
{
    return &q->spans[(size_t)r % KEPT_SPANS];
}

/* Column j of body meets the 1 of the reflector in v's column i at heads[i step + j stride]. */
typedef struct {
    matrix body;
    double *heads;
    ptrdiff_t step;
    ptrdiff_t stride;
} targets;

/* For reflectors that share rows. */
static inline targets whole_columns(matrix c)
{
    return (targets){c, c.data, 1, c.stride};
}

typedef struct {
    const resources *with;
    reflectors *q;
    ptrdiff_t first, end; /* of the reflectors */
    targets c;
    const ptrdiff_t *list; /* of the columns that take part, or null for all */
    ptrdiff_t count;
    double *weights;            /* by column; null if nothing is owed, and then it settles */
    const partial_norms *norms; /* by column, or null */
    bool settles;               /* at the end the columns get what they owe */
    const pivot_move *move;     /* or null; it makes the vector of the only reflector */
} catch_up;

void slicot_lsq_catch_up(const catch_up *job);

/* The columns take q's first count reflectors, and are left owing nothing. Sets q's spans. */
void slicot_lsq_apply_reflectors(const resources *with, reflectors *q, ptrdiff_t count,
                                 const targets *c);

#endif
