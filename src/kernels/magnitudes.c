#include "kernels/magnitudes.h"

bool slicot_lsq_are_zero(const double *x, ptrdiff_t count)
{
    int64_t any = 0;
    for (ptrdiff_t i = 0; i < count; i++)
        any |= magnitude_bits(x[i]);
    return any == 0;
}

ptrdiff_t slicot_lsq_reach(const matrix *a, ptrdiff_t least)
{
    enum { STRETCH = 32, SHORT_STRETCH = 4 };
    for (ptrdiff_t j = 0; j < a->cols && least < a->rows; j++)
        if (magnitude_bits(*entry(*a, a->rows - 1, j)) != 0)
            return a->rows;
    for (ptrdiff_t j = 0; j < a->cols && least < a->rows; j++) {
        const double *const column = entry(*a, 0, j);
        ptrdiff_t end = a->rows;
        while (end - STRETCH >= least && slicot_lsq_are_zero(column + end - STRETCH, STRETCH))
            end -= STRETCH;
        while (end - SHORT_STRETCH >= least &&
               slicot_lsq_are_zero(column + end - SHORT_STRETCH, SHORT_STRETCH))
            end -= SHORT_STRETCH;
        while (end > least && slicot_lsq_are_zero(column + end - 1, 1))
            end--;
        least = end;
    }
    return least;
}
