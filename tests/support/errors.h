/* The errors of MB03OY's factors, measured in long double and given in DBL_EPSILON. */
#ifndef TESTS_ERRORS_H
#define TESTS_ERRORS_H

#include "support/calls.h"

typedef struct {
    double column;        /* the worst of Q R - A P, relative to that column of A */
    double row;           /* the same by rows */
    double orthogonality; /* the worst column of Q'Q - I, of a sample */
    double tau;           /* the worst of TAU v'v / 2 - 1 */
} factor_errors;

/* Only every step-th column counts, from the last. */
factor_errors measure_errors(matrix a, const result *r, ptrdiff_t step);

/* As qt_times, in long double. */
matrix exact_qt_times(const result *factors, ptrdiff_t count, matrix c);

/* The larger of two errors. A NaN is the worst of all. */
double worse(double x, double y);

/* Ours over SLICOT's, which counts as at least 5: less is luck. */
double error_ratio(double mine, double theirs);

#endif
