/* [R11 R12] = [T11 0] Z on the vector kernels, in DTZRZF's format: Z = Z(1) ... Z(rank), and the
 * vector of Z(k) is 1 in place k, row k of R12 in the last places, and 0 between.
 *
 * Panels of rows are copied to scratch as columns. Tiny problems, and any for which there is no
 * scratch, are done in place. */
#ifndef SLICOT_LSQ_RZ_H
#define SLICOT_LSQ_RZ_H

#include "threads/resources.h"

/* r has more columns than rows, and at least one row. */
void slicot_lsq_factor_rz(resources *with, const matrix *r, double *tau);

/* x = Z' x */
void slicot_lsq_apply_zt(resources *with, const matrix *r, const double *tau, const matrix *x);

#endif
