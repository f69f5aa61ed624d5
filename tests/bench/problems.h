/* The problems that the benchmarks read from standard input. */
#ifndef BENCH_PROBLEMS_H
#define BENCH_PROBLEMS_H

#include "support/random.h"
#include "support/routines.h"

/* Loads SLICOT, and hands run each line that is not blank or a comment. Returns the exit status. */
int run_lines(bool (*run)(char *line, const routines *slicot));

/* These move on through the line. */
const char *next_word(char **line);
ptrdiff_t next_number(char **line);

/* Fills a matrix of zeros; false if there is no such kind. The kinds:
 *   gaussian, half_initial  of that rank; times1eK is the same at another scale
 *   cond1eK                 with geometrically falling singular values
 *   eye, ones, kahan        [I 0], all ones, and Kahan's triangle followed by zeros
 *   eye_last                [0 I]
 *   hessenberg              with a falling diagonal, and one entry times 1e150
 *   few_columns             rank Gaussian columns among zero ones
 * and those of users_matrices.c. Only the first and last above use the rank. */
bool fill_problem(rng *r, const char *kind, ptrdiff_t rank, matrix a);

/* Enough for every solver's best blocks. */
ptrdiff_t ample_work(ptrdiff_t m, ptrdiff_t n, ptrdiff_t nrhs);

#endif
