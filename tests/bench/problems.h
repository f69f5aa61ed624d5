/* The benchmarks' matrices, by name. */
#ifndef BENCH_PROBLEMS_H
#define BENCH_PROBLEMS_H

#include "support/random.h"

/* Fills a matrix of zeros; false if there is no such kind. These kinds use the rank:
 *   gaussian, half_initial  of that rank; times1eK is the same at another scale
 *   few_columns             so many Gaussian columns among zero ones
 * and these do not:
 *   cond1eK                 with geometrically falling singular values
 *   eye, eye_last, kahan    [I 0], [0 I], and Kahan's triangle followed by zeros
 *   hessenberg              with a falling diagonal, and one entry times 1e150
 * and those of plain_matrices.c, users_matrices.c, structured_matrices.c and families.c. */
bool fill_problem(rng *r, const char *kind, ptrdiff_t rank, matrix a);

/* True for the dense random kinds, whose rank and solution are well determined. */
bool is_clear_cut(const char *kind);

/* One name a line. */
void print_kinds(void);

/* Enough for every solver's best blocks. */
ptrdiff_t ample_work(ptrdiff_t m, ptrdiff_t n, ptrdiff_t nrhs);

/* In the Frobenius norm, over the reference's rows and columns. */
double relative_distance(matrix x, matrix reference);

#endif
