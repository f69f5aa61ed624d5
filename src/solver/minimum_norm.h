/* The solve's second half: from R and Q' B to T11, Z and X = P Z' [inv(T11) Q1' B; Y]. */
#ifndef SLICOT_LSQ_MINIMUM_NORM_H
#define SLICOT_LSQ_MINIMUM_NORM_H

#include "solver/scaling.h"
#include "solver/scratch.h"

typedef struct {
    const kernel_table *kernels;
    scratch *scratch; /* null on the LAPACK path */
    matrix r;         /* [R11 R12], rank by n; becomes T11 and Z */
    double *tau;      /* receives Z's scalars if rank < n */
    const integer *jpvt;
    matrix x;          /* n by nrhs; holds Q1' B in its first rank rows */
    const double *y;   /* the free elements, or null for zeros */
    scaling a_scaling; /* what r and Q1' B have been scaled by; undone in T11 and X */
    scaling b_scaling;
    bool undoes_b_first; /* MB02QD does and MB02QY does not, which shows in X's last bits */
    workspace work;      /* at least max(n, nrhs) words */
} triangular_problem;

/* Returns the best workspace size for the LAPACK routines that it called. */
double slicot_lsq_solve_triangular_problem(const triangular_problem *p);

/* An upper bound on that size for every rank up to r.rows; references no array. */
double slicot_lsq_query_triangular_problem(matrix r, matrix x);

#endif
