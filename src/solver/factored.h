/* X = P Z' [inv(T11) Q1' B; 0] from finished factors, which are only read. */
#ifndef SLICOT_LSQ_FACTORED_H
#define SLICOT_LSQ_FACTORED_H

#include "engines/engine.h"

typedef struct {
    matrix a; /* as MB02QD returns it */
    const integer *jpvt;
    ptrdiff_t rank;
    const double *q_tau;
    const double *z_tau;
    matrix b;          /* with room for a.cols rows */
    double *residuals; /* or null */
} factored_problem;

/* A job on a factored_problem, for the tuned engine. */
engine_job slicot_lsq_solve_from_factors;

#endif
