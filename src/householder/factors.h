/* The rest of a solve, once A P = Q R is known. Each function takes scalar loops if the problem is
 * tiny, and finishes without scratch if there is none. */
#ifndef SLICOT_LSQ_FACTORS_H
#define SLICOT_LSQ_FACTORS_H

#include "threads/shared_kernels.h"

/* b = Q' b, for a reflector in each column of v, in DGEQP3's format. v is only read. */
void slicot_lsq_apply_qt(const resources *with, const matrix *v, const double *tau,
                         const matrix *b);

/* [R11 R12] = [T11 0] Z, for 0 < r.rows < r.cols, in DTZRZF's format: Z = Z(1) ... Z(rank), and the
 * vector of Z(k) is 1 in place k, row k of R12 in the last places, and 0 between. */
void slicot_lsq_factor_rz(resources *with, const matrix *r, double *tau);
void slicot_lsq_factor_rz_in_scalar_loops(const matrix *rows, double *tau);

/* x(:r.rows, :) = inv(T) x(:r.rows, :), with T the upper triangle at the start of r. */
void slicot_lsq_back_substitute(const resources *with, const matrix *r, const matrix *x);

/* x = Z' x */
void slicot_lsq_apply_zt(resources *with, const matrix *r, const double *tau, const matrix *x);
void slicot_lsq_apply_zt_in_scalar_loops(const matrix *rows, const double *tau,
                                         const matrix *targets);

#endif
