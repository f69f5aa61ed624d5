/* Solutions in long double, and the errors of MB02QD's X beside them. */
#ifndef TESTS_SOLUTION_ERRORS_H
#define TESTS_SOLUTION_ERRORS_H

#include "support/calls.h"

typedef struct {
    problem p;
    matrix x;
    ptrdiff_t rank;
    double *sizes;  /* for each unknown, what its error is measured against */
    bool *is_basic; /* for each column, whether the rank counts it */
} known_problem;

/* A X, summed in long double. */
matrix exact_product(matrix a, matrix x);

/* Marks that make the first count columns initial, or null for none. */
const integer *first_columns(ptrdiff_t count, ptrdiff_t cols);

/* The problem with B = A X, in which the first so many columns are initial. */
problem with_solution(matrix a, matrix x, double rcond, ptrdiff_t initial);

/* An X with entries near 1, 2 and 3. Its columns all differ, so the worst owes little to luck. */
matrix plain_solution(ptrdiff_t rows, ptrdiff_t cols);

/* The largest error in MB02QD's X, in DBL_EPSILON. INIPER is P if p has initial columns. */
double error_in_x(const routines *with, const problem *p, matrix exact);

/* The X of least norm, once R22 is dropped. Takes only JPVT and RANK from the factors. */
matrix exact_solution(const problem *p, const result *factors);

/* For each unknown, its largest error in any column, in DBL_EPSILON. */
double *errors_by_unknown(matrix x, matrix exact);

/* The same for a peer, as the worst over multiples of A and B. They have the same X but round
 * otherwise, so that the peer is not lucky with all. */
double *unlucky_errors(const routines *peer, char iniper, const problem *p, matrix exact);

#endif
