#include "kernels/magnitudes.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* These order as the magnitudes do, with NaN above infinity. */
static int64_t magnitude_bits(double x)
{
    int64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT64_MAX;
}

double slicot_lsq_largest_entry(matrix a, matrix_part part)
{
    int64_t largest = 0;
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        const ptrdiff_t rows = part == UPPER_PART ? smaller(j + 1, a.rows) : a.rows;
        for (ptrdiff_t i = 0; i < rows; i++) {
            const int64_t bits = magnitude_bits(*entry(a, i, j));
            largest = bits > largest ? bits : largest;
        }
    }
    double value = HUGE_VAL;
    if (largest < magnitude_bits(value))
        memcpy(&value, &largest, sizeof value);
    return value;
}
