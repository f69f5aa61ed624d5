/* The column permutation P: column j of A P is column jpvt[j] of A, counted from 1. */
#ifndef SLICOT_LSQ_PERMUTATION_H
#define SLICOT_LSQ_PERMUTATION_H

#include "lapack/fortran.h"
#include "matrix.h"

#include <stdbool.h>

static inline void set_identity(integer *jpvt, ptrdiff_t count)
{
    for (ptrdiff_t j = 0; j < count; j++)
        jpvt[j] = (integer)(j + 1);
}

static inline void swap_labels(integer *jpvt, ptrdiff_t i, ptrdiff_t j)
{
    const integer held = jpvt[i];
    jpvt[i] = jpvt[j];
    jpvt[j] = held;
}

/* Turns marks into DGEQP3's starting order: each marked column, in turn, swaps to the front. */
static inline void put_initial_columns_first(integer *jpvt, ptrdiff_t count)
{
    ptrdiff_t front = 0;
    for (ptrdiff_t j = 0; j < count; j++) {
        const ptrdiff_t place = jpvt[j] != 0 ? front++ : j;
        jpvt[j] = jpvt[place];
        jpvt[place] = (integer)(j + 1);
    }
}

/* x = P x; work has x.rows words. IB01PD passes the start of a longer permutation: a row whose
 * entry is out of range is dropped, and a row that no entry names is zero. */
static inline void permute_rows(const integer *jpvt, matrix x, double *work)
{
    /* A small rank moves few rows, and work then has room for their list as well as their values.
     * All rows take part if one is dropped, or lands on a row that stays. */
    ptrdiff_t count = 0;
    bool is_listed = x.cols > 1; /* one column does not repay it */
    for (ptrdiff_t i = 0; i < x.rows && is_listed; i++) {
        if (jpvt[i] == i + 1)
            continue;
        work[count++] = (double)i;
        is_listed = 2 * count <= x.rows && jpvt[i] >= 1 && jpvt[i] <= x.rows &&
                    jpvt[jpvt[i] - 1] != jpvt[i];
    }
    double *const values = is_listed ? work + count : work;
    count = is_listed ? count : x.rows;
    for (ptrdiff_t j = 0; j < x.cols; j++) {
        double *const column = entry(x, 0, j);
        for (ptrdiff_t k = 0; k < count; k++) {
            const ptrdiff_t from = is_listed ? (ptrdiff_t)work[k] : k;
            values[k] = column[from];
            column[from] = 0.0;
        }
        for (ptrdiff_t k = 0; k < count; k++) {
            const integer to = jpvt[is_listed ? (ptrdiff_t)work[k] : k];
            if (to >= 1 && to <= x.rows)
                column[to - 1] = values[k];
        }
    }
}

#endif
