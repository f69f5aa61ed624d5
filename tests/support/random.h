/* Seeded random numbers and matrices. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* In [low, high]. */
ptrdiff_t random_between(rng *r, ptrdiff_t low, ptrdiff_t high);
bool one_in(rng *r, ptrdiff_t chances);
double random_normal(rng *r);

void fill_gaussian(rng *r, matrix a);
/* Gaussian if the rank is full, otherwise a product of two Gaussian matrices. */
void fill_with_rank(rng *r, matrix a, ptrdiff_t rank);
/* Random singular vectors, and values falling geometrically from 1 to 1 / condition (DLATMS). */
void fill_with_spectrum(rng *r, matrix a, double condition);

matrix gaussian(rng *r, ptrdiff_t rows, ptrdiff_t cols);
matrix with_rank(rng *r, ptrdiff_t rows, ptrdiff_t cols, ptrdiff_t rank);

#endif
