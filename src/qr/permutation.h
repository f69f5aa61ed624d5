/* The column permutation P: column j of A P is column jpvt[j] of A, counted from 1. */
#ifndef SLICOT_LSQ_PERMUTATION_H
#define SLICOT_LSQ_PERMUTATION_H

#include "lapack/fortran.h"
#include "matrix.h"

#include <stdbool.h>
#include <string.h>

static inline void set_identity(integer *jpvt, ptrdiff_t count)
{
    for (ptrdiff_t j = 0; j < count; j++)
        jpvt[j] = (integer)(j + 1);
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

/* work has count words. */
static inline bool is_permutation(const integer *jpvt, ptrdiff_t count, double *work)
{
    set_zero(work, count);
    for (ptrdiff_t i = 0; i < count; i++) {
        if (jpvt[i] < 1 || jpvt[i] > count || work[jpvt[i] - 1] != 0.0)
            return false;
        work[jpvt[i] - 1] = 1.0;
    }
    return true;
}

/* x = P x; work has x.rows words. IB01PD passes the start of a longer permutation: a row whose
 * entry is out of range is dropped, and a row that no entry names is zero. */
static inline void permute_rows(const integer *jpvt, matrix x, double *work)
{
    const bool is_checked = x.cols > 2 && x.rows > 4 && is_permutation(jpvt, x.rows, work);
    for (ptrdiff_t j = 0; j < x.cols && is_checked; j++) {
        double *const column = entry(x, 0, j);
        memcpy(work, column, (size_t)x.rows * sizeof *work);
        for (ptrdiff_t i = 0; i < x.rows; i++)
            column[jpvt[i] - 1] = work[i];
    }
    for (ptrdiff_t j = 0; j < x.cols && !is_checked; j++) {
        double *const column = entry(x, 0, j);
        for (ptrdiff_t i = 0; i < x.rows; i++) {
            work[i] = column[i];
            column[i] = 0.0;
        }
        for (ptrdiff_t i = 0; i < x.rows; i++)
            if (jpvt[i] >= 1 && jpvt[i] <= x.rows)
                column[jpvt[i] - 1] = work[i];
    }
}

#endif
