/* An exact scaling that lets the steps on squares serve a matrix of huge or tiny entries. */
#ifndef SLICOT_LSQ_BOOST_H
#define SLICOT_LSQ_BOOST_H

#include "qr/state.h"

/* Before the first step, multiplies A by a power of two and returns that. It is 1 if an entry is
 * not finite, or would come near underflow. */
double slicot_lsq_boost_into_range(qr_state *qr, double largest);

/* After the last step, returns R and the estimates to A's units. */
void slicot_lsq_undo_boost(qr_state *qr, double boost);

#endif
