/* Plain data that are not Gaussian: of one sign, or full of ties and exact repeats. */
#ifndef BENCH_PLAIN_MATRICES_H
#define BENCH_PLAIN_MATRICES_H

#include "support/users_matrices.h"

/* Ends with a null name. */
extern const matrix_kind plain_kinds[];

#endif
