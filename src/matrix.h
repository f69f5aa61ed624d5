/* A view of a column-major array. Offsets are ptrdiff_t, so they may pass 2^31. */
#ifndef SLICOT_LSQ_MATRIX_H
#define SLICOT_LSQ_MATRIX_H

#include "ieee.h"

#include <stdbool.h>
#include <stddef.h>

/* A test build checks what the source assumes. The library that users link never stops. */
#ifdef SLICOT_LSQ_CHECKED
#undef NDEBUG
#include <assert.h>
#define IS_CHECKED 1
#define ASSUME(fact) assert(fact)
#else
#define IS_CHECKED 0
#define ASSUME(fact) ((void)0)
#endif

typedef struct {
    double *data;
    ptrdiff_t rows;
    ptrdiff_t cols;
    ptrdiff_t stride;
} matrix;

/* By DLASCL's letters. */
typedef enum { WHOLE_MATRIX = 'G', UPPER_PART = 'U' } matrix_part;

static inline double *entry(matrix a, ptrdiff_t row, ptrdiff_t col)
{
    ASSUME(row >= 0 && row <= a.rows && col >= 0 && col <= a.cols);
    return a.data + row + col * a.stride;
}

/* An empty block keeps the parent's pointer, which may be null or near the end of its array. */
static inline matrix block(matrix a, ptrdiff_t row, ptrdiff_t col, ptrdiff_t rows, ptrdiff_t cols)
{
    ASSUME(rows <= 0 || cols <= 0 || (row + rows <= a.rows && col + cols <= a.cols));
    return (matrix){rows > 0 && cols > 0 ? entry(a, row, col) : a.data, rows, cols, a.stride};
}

/* Everything below and to the right of (row, col), that entry included. */
static inline matrix trailing(matrix a, ptrdiff_t row, ptrdiff_t col)
{
    return block(a, row, col, a.rows - row, a.cols - col);
}

static inline matrix top_rows(matrix a, ptrdiff_t rows)
{
    return (matrix){a.data, rows, a.cols, a.stride};
}

static inline matrix column_vector(double *x, ptrdiff_t count)
{
    return (matrix){x, count, 1, count};
}

static inline ptrdiff_t smaller(ptrdiff_t x, ptrdiff_t y)
{
    return x < y ? x : y;
}

/* Those that reach the diagonal. */
static inline matrix leading_columns(matrix a)
{
    return (matrix){a.data, a.rows, smaller(a.rows, a.cols), a.stride};
}

static inline ptrdiff_t larger(ptrdiff_t x, ptrdiff_t y)
{
    return x > y ? x : y;
}

/* Of numbers that are not NaN; fmax would be a call. */
static inline double greater(double x, double y)
{
    return x > y ? x : y;
}

static inline ptrdiff_t round_up(ptrdiff_t x, ptrdiff_t power_of_two)
{
    return (x + power_of_two - 1) & -power_of_two;
}

/* The rows from first to end; none if end <= first. */
typedef struct {
    ptrdiff_t first;
    ptrdiff_t end;
} span;

#define NO_ROWS ((span){0, 0})

static inline bool is_empty(span s)
{
    return s.end <= s.first;
}

static inline span overlap(span x, span y)
{
    return (span){larger(x.first, y.first), smaller(x.end, y.end)};
}

/* The least span that holds both. */
static inline span hull(span x, span y)
{
    if (is_empty(x) || is_empty(y))
        return is_empty(x) ? y : x;
    return (span){smaller(x.first, y.first), larger(x.end, y.end)};
}

static inline void swap_numbers(double *x, ptrdiff_t i, ptrdiff_t j)
{
    const double held = x[i];
    x[i] = x[j];
    x[j] = held;
}

/* The place of the first largest. */
static inline ptrdiff_t largest_from(const double *x, ptrdiff_t first, ptrdiff_t end)
{
    ptrdiff_t best = first;
    double most = x[first];
    for (ptrdiff_t j = first + 1; j < end; j++) {
        best = x[j] > most ? j : best;
        most = x[j] > most ? x[j] : most;
    }
    return best;
}

static inline void set_zero(double *x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        x[i] = 0.0;
}

static inline void clear_matrix(matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols && a.rows > 0; j++)
        set_zero(entry(a, 0, j), a.rows);
}

#endif
