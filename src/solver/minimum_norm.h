/* The solve's second half: from R and Q' B to T11, Z and X = P Z' [inv(T11) Q1' B; Y]. */
#ifndef SLICOT_LSQ_MINIMUM_NORM_H
#define SLICOT_LSQ_MINIMUM_NORM_H

#include "engines/engine.h"
#include "solver/scaling.h"

typedef struct {
    matrix r;    /* [R11 R12], rank by n; becomes T11 and Z */
    double *tau; /* receives Z's scalars if rank < n */
    const integer *jpvt;
    matrix x;                       /* n by nrhs; holds Q1' B in its first rank rows */
    const double *y;                /* the free elements, or null for zeros */
    const problem_scaling *scaling; /* what r and Q1' B have been scaled by; undone in T11 and X */
    bool undoes_b_first; /* MB02QD does and MB02QY does not, which shows in X's last bits */
} triangular_problem;

/* A job on a triangular_problem, which needs max(n, nrhs) words of work. */
engine_job slicot_lsq_solve_triangular_problem;

/* An upper bound on the best work for every engine and rank up to r.rows; references no array. */
double slicot_lsq_query_triangular_problem(matrix r, matrix x);

#endif
