/* What must be true of a result. None of the bounds depends on the condition of A. */
#ifndef TESTS_CHECKS_H
#define TESTS_CHECKS_H

#include "support/suite.h"

void check_permutation(const integer *jpvt, ptrdiff_t count);

/* MB03OY's result: A P = Q R column by column, greedy pivots, DLARFG's signs and the rank test. */
void check_truncated_qr(const problem *p, const result *r);
/* MB03OD's, for JOBQR = Q: the same to the last column, after the initial ones. */
void check_full_qr(const problem *p, const result *r);

/* MB02QD's result: the factors rebuild A, and X and the residual rows follow from them. */
void check_solution(const problem *p, char iniper, const result *r);

/* Calls MB02QD in both modes, MB03OY and MB03OD, and makes those checks. */
void check_every_routine(const problem *p);

void check_same_bits(matrix x, matrix y);
/* Every output of MB02QD or MB03OY but DWORK(1). */
void check_same_solution(const result *x, const result *y);

/* In long double, whose range holds the square of any double. */
long double norm(matrix a);
long double distance(matrix x, matrix y);

#endif
