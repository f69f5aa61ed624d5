/* Problems made of parts that share no row and no unknown. No norm shows an error in a small part,
 * so each part is also solved by itself, where no other can disturb it. */
#ifndef TESTS_PARTS_H
#define TESTS_PARTS_H

#include "support/random.h"
#include "support/solution_errors.h"

/* Puts the parts along the diagonal. The peer gives each its pivots and rank. An unknown's size is
 * the largest entry of its part's X. */
known_problem stack_parts(const routines *peer, const problem *parts, ptrdiff_t count,
                          double rcond);

/* A Gaussian matrix, or an indicator if it has one column. */
matrix new_part(rng *r, ptrdiff_t rows, ptrdiff_t cols);

/* Gives the parts up to 40 right-hand sides, and solutions that differ by up to 13 decades. */
known_problem stack_with_sizes(rng *r, const routines *peer, const matrix *parts, ptrdiff_t count);

#endif
