/* A vector that straddles two cache lines costs two accesses, so a loop down long columns first
 * peels off the rows before an aligned one. Its sums turn with the peeled rows: each row meets the
 * same sum at any address, and no bit changes. */
#ifndef SLICOT_LSQ_ALIGNMENT_H
#define SLICOT_LSQ_ALIGNMENT_H

#include "kernels/vec.h"

enum { PEEL_MIN_ROWS = 48 * WIDTH };

/* Under WIDTH. None unless that aligns every column. */
SPECIALIZED ptrdiff_t rows_to_peel(const double *first, ptrdiff_t rows, ptrdiff_t stride)
{
    if (rows < PEEL_MIN_ROWS || stride % WIDTH != 0)
        return 0;
    return (ptrdiff_t)((0 - (uintptr_t)first / sizeof(double)) % WIDTH);
}

#endif
