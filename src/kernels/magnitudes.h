/* Searches by magnitude that compare bits, and so raise no flag on a NaN. */
#ifndef SLICOT_LSQ_MAGNITUDES_H
#define SLICOT_LSQ_MAGNITUDES_H

#include "matrix.h"

#include <stdbool.h>

/* The largest magnitude, or infinity if there is a NaN. */
double slicot_lsq_largest_entry(matrix a, matrix_part part);

bool slicot_lsq_are_zero(const double *x, ptrdiff_t count);

/* The number of rows down to a's last nonzero one, but at least least <= a.rows. */
ptrdiff_t slicot_lsq_reach(const matrix *a, ptrdiff_t least);

#endif
