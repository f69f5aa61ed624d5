/* A seeded hill climb towards the problem on which our error is largest beside SLICOT's. */
#ifndef TESTS_CLIMB_H
#define TESTS_CLIMB_H

#include "support/random.h"

#include <math.h>

enum { MAX_GENES = 10 };

/* A problem is described by genes in [0, 1]. Prints and returns the largest ratio that it meets. */
double climb(rng *r, int genes, long steps, double (*ratio_for)(const double *gene));

static inline double between(double low, double high, double gene)
{
    return low + (high - low) * gene;
}

static inline double on_log_scale(double low, double high, double gene)
{
    return low * pow(high / low, gene);
}

#endif
