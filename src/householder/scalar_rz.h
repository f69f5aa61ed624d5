/* The two functions of rz.h in scalar loops, without scratch. */
#ifndef SLICOT_LSQ_SCALAR_RZ_H
#define SLICOT_LSQ_SCALAR_RZ_H

#include "matrix.h"

void slicot_lsq_factor_rz_in_place(const matrix *rows, double *tau);
void slicot_lsq_apply_zt_in_place(const matrix *rows, const double *tau, const matrix *targets);

#endif
