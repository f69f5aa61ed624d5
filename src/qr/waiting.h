/* When long columns take their reflectors. A stale norm is an upper bound, so a column that cannot
 * be the pivot may wait, and later take many reflectors while it lies in cache. That changes no
 * bit.
 *
 * Active columns have had every reflector. Waiting ones have had those before the window. */
#ifndef SLICOT_LSQ_WAITING_H
#define SLICOT_LSQ_WAITING_H

#include "householder/catch_up.h"
#include "qr/state.h"

typedef struct {
    qr_state *qr;
    reflectors q;
    ptrdiff_t window; /* its first reflector; before that one every column is active */
    ptrdiff_t *list;  /* the active columns, and room for all */
    ptrdiff_t active; /* their number */
    double *bounds;   /* on each column's square while it waits; an active one's is negative */
} schedule;

static inline bool is_eager(const schedule *s)
{
    return s->qr->done < s->window;
}

/* No column owes anything at the start, or after the end. */
void slicot_lsq_start_schedule(schedule *s, qr_state *qr);
void slicot_lsq_end_schedule(schedule *s);

/* Returns the first column of largest partial norm. */
ptrdiff_t slicot_lsq_activate_largest(schedule *s);

/* Makes sure that this column has had every reflector. It leaves, and column done takes its place.
 */
void slicot_lsq_take_pivot(schedule *s, ptrdiff_t pivot);

/* The active columns take reflector done. move is as in a catch-up, and only for eager columns. */
void slicot_lsq_reflect_active(schedule *s, const pivot_move *move);

#endif
