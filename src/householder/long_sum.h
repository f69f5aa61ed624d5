/* A long sum in scalar loops. Its terms go in runs, and the runs are added with Kahan's
 * compensation, so the error does not grow with the length. */
#ifndef SLICOT_LSQ_LONG_SUM_H
#define SLICOT_LSQ_LONG_SUM_H

#include "ieee.h"

#include <math.h>

enum { SCALAR_RUN = 64 };

typedef struct {
    double value;
    double excess; /* what rounding has added to it */
} long_sum;

static inline void add_run(long_sum *sum, double run)
{
    const double term = run - sum->excess;
    const double total = sum->value + term;
    sum->excess = isfinite(total) ? (total - sum->value) - term : 0.0;
    sum->value = total;
}

#endif
