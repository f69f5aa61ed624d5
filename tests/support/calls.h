/* Calls of the four routines under the harshest legal conditions. Every array ends at a guard
 * page, workspace and outputs start as NaN, arrays that are not referenced are null, and a write
 * before an array or into its padding rows aborts. */
#ifndef TESTS_CALLS_H
#define TESTS_CALLS_H

#include "support/memory.h"
#include "support/routines.h"

/* Inputs, which no call changes. Zeros give the defaults. */
typedef struct {
    matrix a;
    matrix b;
    double rcond;
    double svlmax;
    const double *y;        /* N times NRHS free elements for JOB = F, or null for L */
    const integer *initial; /* marks of initial columns, or null for none */
    ptrdiff_t a_padding;    /* LDA and LDB, less their minimum */
    ptrdiff_t b_padding;
    ptrdiff_t extra_work; /* LDWORK less its minimum */
    ptrdiff_t slack;      /* words between each array and its guard page */
    ptrdiff_t tau_cut;    /* MN less the words of MB03OY's TAU */
    bool zeroed_work;     /* for SLICOT's INIPER = N, whose results depend on DWORK's contents */
    bool has_equal_terms; /* DORMQR's sums would err more than the factors that they are to judge */
} problem;

typedef struct {
    matrix a;
    matrix b; /* max(M, N) rows */
    matrix x; /* its first N */
    integer *jpvt;
    double *q_tau;
    double *z_tau;
    double *work; /* DWORK */
    double best_work;
    integer rank;
    integer info;
    double sval[3];
    int raised; /* the invalid, divide-by-zero and overflow flags that the call raised */
} result;

result call_mb02qd(const routines *with, char iniper, const problem *p);
result call_mb03od(const routines *with, char jobqr, const problem *p);
/* Our TAU must be untouched past its first RANK + 1 words. Zeros are then put there. */
result call_mb03oy(const routines *with, const problem *p);
/* Takes R, JPVT and RANK from factors; p->b is Q'B. */
result call_mb02qy(const routines *with, const result *factors, const problem *p);

/* MB02QD's A, JPVT and first 1 + MN + RANK words of DWORK, copied to read-only pages. */
result read_only_factors(const result *factors);
/* slicot_lsq_solve_factored for p->b; info is its status. residuals may be null. */
result call_solve_factored(const result *factors, const problem *p, double *residuals);

/* Q' c, for the first count reflectors of a result. */
matrix qt_times(const result *factors, ptrdiff_t count, matrix c);

double largest_magnitude(matrix a);

#endif
