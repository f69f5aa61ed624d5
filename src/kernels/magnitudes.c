#include "kernels/magnitudes.h"

bool slicot_lsq_are_zero(const double *x, ptrdiff_t count)
{
    int64_t any = 0;
    for (ptrdiff_t i = 0; i < count; i++)
        any |= magnitude_bits(x[i]);
    return any == 0;
}

/* Zeros are passed over so many at a time. */
enum { STRETCH = 32, SHORT_STRETCH = 4 };

static inline ptrdiff_t end_of_nonzeros(const double *x, ptrdiff_t least, ptrdiff_t end)
{
    while (end - STRETCH >= least && slicot_lsq_are_zero(x + end - STRETCH, STRETCH))
        end -= STRETCH;
    while (end - SHORT_STRETCH >= least &&
           slicot_lsq_are_zero(x + end - SHORT_STRETCH, SHORT_STRETCH))
        end -= SHORT_STRETCH;
    while (end > least && magnitude_bits(x[end - 1]) == 0)
        end--;
    return end;
}

ptrdiff_t slicot_lsq_reach(const matrix *a, ptrdiff_t least)
{
    for (ptrdiff_t j = 0; j < a->cols && least < a->rows; j++)
        if (magnitude_bits(*entry(*a, a->rows - 1, j)) != 0)
            return a->rows;
    for (ptrdiff_t j = 0; j < a->cols && least < a->rows; j++)
        least = end_of_nonzeros(entry(*a, 0, j), least, a->rows);
    return least;
}

span slicot_lsq_trim_zeros(const double *x, span rows)
{
    rows.end = end_of_nonzeros(x, rows.first, rows.end);
    while (rows.first + STRETCH <= rows.end && slicot_lsq_are_zero(x + rows.first, STRETCH))
        rows.first += STRETCH;
    while (rows.first < rows.end && magnitude_bits(x[rows.first]) == 0)
        rows.first++;
    return rows;
}
