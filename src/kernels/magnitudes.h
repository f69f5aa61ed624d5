/* Searches by magnitude that compare bits, and so raise no flag on a NaN. */
#ifndef SLICOT_LSQ_MAGNITUDES_H
#define SLICOT_LSQ_MAGNITUDES_H

#include "matrix.h"
#include "range.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* These order as the magnitudes do, with NaN above infinity. */
static inline int64_t magnitude_bits(double x)
{
    int64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT64_MAX;
}

/* The largest magnitude, or infinity if there is a NaN. */
static inline double largest_entry(matrix a, matrix_part part)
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

static inline double largest_in_finite_columns(const matrix *a)
{
    double largest = 0.0;
    for (ptrdiff_t j = 0; j < a->cols; j++) {
        const double in_column = largest_entry(block(*a, 0, j, a->rows, 1), WHOLE_MATRIX);
        if (in_column > largest && in_column < HUGE_VAL)
            largest = in_column;
    }
    return largest;
}

bool slicot_lsq_are_zero(const double *x, ptrdiff_t count);

/* The number of rows down to a's last nonzero one, but at least least <= a.rows. */
ptrdiff_t slicot_lsq_reach(const matrix *a, ptrdiff_t least);

span slicot_lsq_trim_zeros(const double *x, span rows);

/* Those of the rows that lie from x's first nonzero entry to its last. */
static inline span nonzero_span(const double *x, span rows)
{
    if (is_empty(rows) ||
        (magnitude_bits(x[rows.first]) != 0 && magnitude_bits(x[rows.end - 1]) != 0))
        return rows;
    return slicot_lsq_trim_zeros(x, rows);
}

#endif
