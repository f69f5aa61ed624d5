/* Matrices that are hard for pivoted QR, and random problems made of them. */
#ifndef TESTS_FAMILIES_H
#define TESTS_FAMILIES_H

#include "support/calls.h"
#include "support/random.h"

typedef enum {
    GAUSSIAN,
    LOW_RANK,
    SET_SPECTRUM,
    GRADED_COLUMNS,
    GRADED_ROWS,
    NEAR_COPIES,
    EXACT_COPIES,
    KAHAN,
    EQUAL_NORMS,
    SPARSE_INTEGERS,
    ZERO_COLUMNS,
    /* From here on the data are not ordinary: squares overflow or underflow. */
    TINY_ENTRIES,
    HUGE_ENTRIES,
    WILD_COLUMNS,
    FAMILIES,
    ORDINARY_FAMILIES = TINY_ENTRIES
} family;

matrix family_member(rng *r, family kind, ptrdiff_t rows, ptrdiff_t cols);

/* Any shape up to about this order, empty ones too, with random modes, strides and workspace.
 * The matrix is from one of the first so many families. */
problem random_problem(rng *r, ptrdiff_t order, family families);

/* a times factor, as a new matrix. */
matrix times(matrix a, double factor);

#endif
