/* Seeded random numbers and matrices, the same on every machine. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "matrix.h"

#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* In [low, high]. */
ptrdiff_t random_between(rng *r, ptrdiff_t low, ptrdiff_t high);
double random_normal(rng *r);

void fill_gaussian(rng *r, matrix a);
/* Gaussian if the rank is full, otherwise a product of two Gaussian matrices. */
void fill_with_rank(rng *r, matrix a, ptrdiff_t rank);
/* Random singular vectors, and values falling geometrically from 1 to 1 / condition (DLATMS). */
void fill_with_spectrum(rng *r, matrix a, double condition);

/* Zeroed memory; aborts if there is none. */
void *allocate(ptrdiff_t count, size_t size);
matrix new_matrix(ptrdiff_t rows, ptrdiff_t cols);
void copy_matrix(matrix from, matrix to);

#endif
