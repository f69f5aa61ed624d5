/* The four routines of one implementation: this library's, or those of Debian's SLICOT. */
#ifndef TESTS_ROUTINES_H
#define TESTS_ROUTINES_H

#include "lapack/fortran.h"

#include <stdbool.h>

/* With the hidden lengths, as Fortran calls them. */
typedef void qd_routine(const char *, const char *, const integer *, const integer *,
                        const integer *, const double *, const double *, double *, const integer *,
                        double *, const integer *, const double *, integer *, integer *, double *,
                        double *, const integer *, integer *, size_t, size_t);
typedef void od_routine(const char *, const integer *, const integer *, double *, const integer *,
                        integer *, const double *, const double *, double *, integer *, double *,
                        double *, const integer *, integer *, size_t);

typedef struct {
    qd_routine *qd;
    void (*qy)(const integer *, const integer *, const integer *, const integer *, double *,
               const integer *, const integer *, double *, const integer *, double *, double *,
               const integer *, integer *);
    od_routine *od;
    void (*oy)(const integer *, const integer *, double *, const integer *, const double *,
               const double *, integer *, double *, integer *, double *, double *, integer *);
} routines;

extern const routines ours;

/* False if SLICOT is not installed. Aborts if it would call this library's routines. */
bool load_slicot(routines *slicot);

#endif
