/* Counts the problems on which one side loses digits of X that the other keeps: ours, or a peer at
 * its least workspace. */
#ifndef TESTS_LOSSES_H
#define TESTS_LOSSES_H

#include "support/solution_errors.h"

/* The ways to X. The last takes A as R, so it serves only a triangle. */
typedef enum { BY_N, BY_P, BY_INITIAL_COLUMNS, BY_SOLVE_FACTORED, BY_MB02QY, ROUTES } route;

bool serves(route way, matrix a);

/* Whether its factors are those of MB02QD with N. */
static inline bool follows_n(route way)
{
    return way == BY_N || way == BY_SOLVE_FACTORED;
}

/* The largest error of an unknown beside its size, in DBL_EPSILON. Asserts the rank. Only
 * BY_INITIAL_COLUMNS reads the problem's marks. */
double our_error_by(route way, const known_problem *k);

typedef struct {
    long problems;
    long our_losses, their_losses;
    double our_worst, their_worst;
} loss_count;

void count_losses(loss_count counts[ROUTES], const routines *peer, const known_problem *k);

void print_losses(const loss_count counts[ROUTES]);

#endif
