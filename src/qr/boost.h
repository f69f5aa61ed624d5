/* An exact scaling that lets the steps on squares serve a matrix of huge or tiny entries. */
#ifndef SLICOT_LSQ_BOOST_H
#define SLICOT_LSQ_BOOST_H

#include "qr/state.h"

/* Of everything from entry (first, first) on, reflectors aside. */
typedef struct {
    ptrdiff_t first;
    double factor;
} rest_boost;

#define NO_BOOST ((rest_boost){0, 1.0})

static inline bool is_boosted(rest_boost b)
{
    return b.factor != 1.0;
}

/* Before the first step or once the rank is known, multiplies the trailing matrix by a power of
 * two. That is 1 if an entry is not finite, or if its square would fall out of range. */
rest_boost slicot_lsq_boost_into_range(qr_state *qr, double largest);

/* After the last step, returns R and the estimates to A's units. */
void slicot_lsq_undo_boost(qr_state *qr, rest_boost b);

#endif
