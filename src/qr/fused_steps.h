/* One reflector at a time, with a single pass over the unreduced columns for each. */
#ifndef SLICOT_LSQ_FUSED_STEPS_H
#define SLICOT_LSQ_FUSED_STEPS_H

#include "qr/state.h"

#include <stdint.h>

/* The steps end after so many, or after the first reflector with more than longest entries. */
typedef struct {
    ptrdiff_t steps;
    ptrdiff_t longest;
} fused_limits;

#define NO_LIMIT PTRDIFF_MAX

/* Expects the remaining columns' squares in work. Applies each reflector to carried too. Takes
 * no step if there is no scratch. */
void slicot_lsq_fused_steps(qr_state *qr, const matrix *carried, fused_limits limits);

#endif
