/* LAPACK and BLAS by value. The arguments are legal by construction, so INFO is always 0.
 * A routine that takes a workspace returns the size that it would have liked. */
#ifndef SLICOT_LSQ_LAPACK_H
#define SLICOT_LSQ_LAPACK_H

#include "lapack/fortran.h"
#include "matrix.h"

#include <string.h>

/* LAPACK picks block sizes from words, so the same amount gives the same bits. */
typedef struct {
    double *data;
    ptrdiff_t words;
} workspace;

/* With this a routine only reports its best size, and references no array. */
#define WORKSPACE_QUERY ((workspace){(double[1]){0.0}, -1})

#define INTEGER_AT(value) (&(const integer){(integer)(value)})

static inline workspace workspace_after(workspace work, ptrdiff_t used)
{
    return (workspace){work.data + used, work.words - used};
}

static inline double lapack_norm(matrix column)
{
    return dnrm2(INTEGER_AT(column.rows), column.data, INTEGER_AT(1));
}

/* The index of the first largest magnitude. Among NaNs, a BLAS may name a place outside x. */
static inline ptrdiff_t lapack_index_of_largest(const double *x, ptrdiff_t count)
{
    const ptrdiff_t place = count > 1 ? (ptrdiff_t)idamax(INTEGER_AT(count), x, INTEGER_AT(1)) : 1;
    return place >= 1 && place <= count ? place - 1 : 0;
}

static inline void lapack_scale(matrix column, double factor)
{
    dscal(INTEGER_AT(column.rows), &factor, column.data, INTEGER_AT(1));
}

static inline void lapack_swap(double *x, double *y, ptrdiff_t count)
{
    dswap(INTEGER_AT(count), x, INTEGER_AT(1), y, INTEGER_AT(1));
}

/* Overwrites a column with beta and its reflector's vector. Returns tau. */
static inline double lapack_make_reflector(matrix column)
{
    double tau = 0.0;
    dlarfg(INTEGER_AT(column.rows), column.data, column.data + 1, INTEGER_AT(1), &tau);
    return tau;
}

/* c = (I - tau v v') c, for such a column. work has c.cols words. */
static inline void lapack_apply_reflector(matrix column, double tau, matrix c, double *work)
{
    const double beta = *column.data;
    *column.data = 1.0;
    dlarf("L", INTEGER_AT(c.rows), INTEGER_AT(c.cols), column.data, INTEGER_AT(1), &tau, c.data,
          INTEGER_AT(c.stride), work, 1);
    *column.data = beta;
}

static inline double lapack_geqp3(matrix a, integer *jpvt, double *tau, workspace work)
{
    dgeqp3(INTEGER_AT(a.rows), INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride), jpvt, tau,
           work.data, INTEGER_AT(work.words), &(integer){0});
    return work.data[0];
}

static inline double lapack_geqrf(matrix a, double *tau, workspace work)
{
    dgeqrf(INTEGER_AT(a.rows), INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride), tau, work.data,
           INTEGER_AT(work.words), &(integer){0});
    return work.data[0];
}

static inline double lapack_tzrzf(matrix a, double *tau, workspace work)
{
    dtzrzf(INTEGER_AT(a.rows), INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride), tau, work.data,
           INTEGER_AT(work.words), &(integer){0});
    return work.data[0];
}

/* c = Q' c, with a reflector in each column of q. DORMQR alters q's diagonal and restores it. */
static inline double lapack_apply_qt(matrix q, const double *tau, matrix c, workspace work)
{
    dormqr("L", "T", INTEGER_AT(c.rows), INTEGER_AT(c.cols), INTEGER_AT(q.cols), q.data,
           INTEGER_AT(q.stride), tau, c.data, INTEGER_AT(c.stride), work.data,
           INTEGER_AT(work.words), &(integer){0}, 1, 1);
    return work.data[0];
}

/* c = Z' c, with a reflector in each row of z. */
static inline double lapack_apply_zt(matrix z, const double *tau, matrix c, workspace work)
{
    dormrz("L", "T", INTEGER_AT(c.rows), INTEGER_AT(c.cols), INTEGER_AT(z.rows),
           INTEGER_AT(z.cols - z.rows), z.data, INTEGER_AT(z.stride), tau, c.data,
           INTEGER_AT(c.stride), work.data, INTEGER_AT(work.words), &(integer){0}, 1, 1);
    return work.data[0];
}

/* x = inv(t) x for an upper triangular t. */
static inline void lapack_solve_upper(matrix t, matrix x)
{
    dtrsm("L", "U", "N", "N", INTEGER_AT(x.rows), INTEGER_AT(x.cols), &(const double){1.0}, t.data,
          INTEGER_AT(t.stride), x.data, INTEGER_AT(x.stride), 1, 1, 1, 1);
}

/* Column j of a becomes its former column order[j], counted from 1. */
static inline void lapack_permute_columns(matrix a, integer *order)
{
    dlapmt(INTEGER_AT(1), INTEGER_AT(a.rows), INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride),
           order);
}

/* a = a to / from, without forming a quotient that is out of range. */
static inline void lapack_rescale(matrix a, matrix_part part, double from, double to)
{
    dlascl(&(const char){(char)part}, INTEGER_AT(0), INTEGER_AT(0), &from, &to, INTEGER_AT(a.rows),
           INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride), &(integer){0}, 1);
}

typedef enum { LARGEST_VALUE = 1, SMALLEST_VALUE = 2 } extreme_value;

/* From a triangle's singular value estimate and its vector x, returns the estimate for the triangle
 * grown by a column. The new vector is [sine x; cosine]. */
static inline double lapack_grow_estimate(extreme_value which, ptrdiff_t order, const double *x,
                                          const double *value, const double *column,
                                          double diagonal, double *sine, double *cosine)
{
    double grown = 0.0;
    dlaic1(INTEGER_AT(which), INTEGER_AT(order), x, value, column, &diagonal, &grown, sine, cosine);
    return grown;
}

static inline void lapack_report_illegal(const char *routine, integer position)
{
    xerbla(routine, &position, strlen(routine));
}

#endif
