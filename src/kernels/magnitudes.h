/* Searches by magnitude that compare bits, and so raise no flag on a NaN. */
#ifndef SLICOT_LSQ_MAGNITUDES_H
#define SLICOT_LSQ_MAGNITUDES_H

#include "matrix.h"

/* The largest magnitude, or infinity if there is a NaN. */
double slicot_lsq_largest_entry(matrix a, matrix_part part);

/* The number of rows down to a's last nonzero one, but at least least <= a.rows. */
ptrdiff_t slicot_lsq_reach(const matrix *a, ptrdiff_t least);

#endif
