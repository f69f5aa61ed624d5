/* The whole solve on either engine: scale, factor, solve, unscale. */
#ifndef SLICOT_LSQ_LEAST_SQUARES_H
#define SLICOT_LSQ_LEAST_SQUARES_H

#include "engines/engine.h"

typedef struct {
    qr_problem qr;   /* the driver sets tau */
    matrix b;        /* with room for a.cols rows; may have no columns */
    const double *y; /* the free elements, or null for zeros */
    bool is_finite;
} least_squares;

/* In floating point, where the sums cannot overflow. */
static inline double least_squares_min_work(ptrdiff_t m, ptrdiff_t n, ptrdiff_t nrhs)
{
    const double mn = (double)smaller(m, n);
    return greater(mn + 3.0 * (double)n + 1.0, 2.0 * mn + (double)nrhs);
}

/* A job on a least_squares. The call's work receives Q's mn scalars, then Z's. If a is not finite
 * or a tolerance is a NaN, it leaves a and b as they are, and is_finite false. */
engine_job slicot_lsq_least_squares;

/* An upper bound on a full QR's best LDWORK, for every rank and engine. It is 0 for a truncated QR,
 * where only the LAPACK engine's last steps can use more than the least. References no array. */
double slicot_lsq_query_least_squares(const least_squares *p);

#endif
