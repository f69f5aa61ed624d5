/* Problems on which Householder QR keeps the small entries of X only if it takes one reflector and
 * one product at a time. The data have so few bits that B = A X holds exactly, noise aside. */
#ifndef TESTS_FRAGILE_PROBLEMS_H
#define TESTS_FRAGILE_PROBLEMS_H

#include "support/random.h"
#include "support/solution_errors.h"

typedef struct {
    ptrdiff_t rows, cols, nrhs;
} problem_shape;

/* Indicators of groups that follow each other, with so many members each. */
matrix indicators(const ptrdiff_t *members, ptrdiff_t groups);

/* Sizes of groups, of which many are equal. The last is the least. */
ptrdiff_t *tied_sizes(rng *r, ptrdiff_t rows, ptrdiff_t groups);

/* Such groups, of which the last has a huge mean. It spoils the others unless it is taken last. */
known_problem tied_groups(rng *r, problem_shape s, double huge);

/* A dense fit under a row of zeros, with a huge intercept. */
known_problem huge_intercept(rng *r, problem_shape s, double huge);

/* The same fit. Column 2 is a quarter of the intercept plus noise / huge, and x(2) is huge. */
known_problem nearly_constant_column(rng *r, problem_shape s, double huge);

/* A triangle of integers that needs no pivoting, with a huge last unknown. */
known_problem huge_last_unknown(rng *r, ptrdiff_t order, ptrdiff_t nrhs, double huge);

/* Groups with an intercept and a regressor each. The first has a third of the rows, huge
 * coefficients, and a regressor that is constant at 3. Its intercept is the last column. */
known_problem constant_regressor(rng *r, problem_shape s, double huge);

/* Indicators. The first group has so many members and a huge mean, and the last column is a copy of
 * its indicator. */
known_problem repeated_indicator(rng *r, problem_shape s, ptrdiff_t members, double huge);

/* Indicators of noisy groups, the first of so many members, and then the part [pivot, 0.7 pivot; 0,
 * tiny]. */
known_problem triangle_beside_noise(rng *r, problem_shape s, ptrdiff_t members, double pivot,
                                    double tiny);

#endif
