/* The norms that choose pivots. Each is kept as a square, of the column's remaining rows times a
 * power of two that keeps the largest square in range. */
#ifndef SLICOT_LSQ_PARTIAL_NORMS_H
#define SLICOT_LSQ_PARTIAL_NORMS_H

#include "matrix.h"

#include <stdbool.h>

/* A downdated square is worn once it falls under this fraction of its last exact value: the square
 * root of the unit roundoff (Drmac and Bujanovic). */
#define DOWNDATE_LIMIT 1.0536712127723509e-8

typedef struct {
    double *squares;
    double *floors; /* under which the squares are worn */
    double boost;
} partial_norms;

static inline partial_norms norms_from(const partial_norms *norms, ptrdiff_t j)
{
    return (partial_norms){norms->squares + j, norms->floors + j, norms->boost};
}

static inline void set_exact(const partial_norms *norms, ptrdiff_t j, double squares)
{
    norms->squares[j] = squares;
    norms->floors[j] = DOWNDATE_LIMIT * squares;
}

static inline bool is_worn(const partial_norms *norms, ptrdiff_t j)
{
    return norms->squares[j] < norms->floors[j];
}

/* No later value of the square is larger. Downdates only lower it, and one that is computed anew is
 * under its floor but for rounding errors, which are far smaller than that. */
static inline double bound_on(const partial_norms *norms, ptrdiff_t j)
{
    return greater(norms->squares[j], 2.0 * norms->floors[j]);
}

static inline void copy_norm(const partial_norms *from, ptrdiff_t i, const partial_norms *to,
                             ptrdiff_t j)
{
    to->squares[j] = from->squares[i];
    to->floors[j] = from->floors[i];
}

#endif
