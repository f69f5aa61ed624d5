/* A vector that straddles two cache lines costs two accesses, so a loop down long columns first
 * peels off the rows before an aligned one. Its sums turn with the peeled rows: each row meets the
 * same sum at any address, and no bit changes. */
#ifndef SLICOT_LSQ_ALIGNMENT_H
#define SLICOT_LSQ_ALIGNMENT_H

#include "kernels/vec.h"

_Static_assert(PEEL_MIN_VECTORS > 0, "the peeled rows must exist");

/* Under WIDTH. None unless that aligns every column. */
SPECIALIZED ptrdiff_t rows_to_peel(const double *first, ptrdiff_t rows, ptrdiff_t stride)
{
    if (rows < (ptrdiff_t)PEEL_MIN_VECTORS * WIDTH || stride % WIDTH != 0)
        return 0;
    return (ptrdiff_t)((0 - (uintptr_t)first / sizeof(double)) % WIDTH);
}

/* A run of rows goes in two parts through the same code: the peeled rows, if any, and the rest. */
enum { PEELED_PART, ALIGNED_PART, RUN_PARTS };

SPECIALIZED int first_part(ptrdiff_t peel)
{
    return peel > 0 ? PEELED_PART : ALIGNED_PART;
}

SPECIALIZED ptrdiff_t end_of_part(int part, ptrdiff_t peel, ptrdiff_t row, ptrdiff_t end)
{
    return part == PEELED_PART ? smaller(row + peel, end) : end;
}

/* A sum after that part, for peel > 0: turned to meet the aligned rows, or turned back. */
SPECIALIZED vec turned(vec sum, int part, ptrdiff_t peel)
{
    return vec_rotate(sum, part == PEELED_PART ? peel : WIDTH - peel);
}

#endif
