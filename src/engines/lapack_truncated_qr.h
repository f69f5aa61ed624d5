/* MB03OY's factorization, by calls of LAPACK and BLAS. */
#ifndef SLICOT_LSQ_LAPACK_TRUNCATED_QR_H
#define SLICOT_LSQ_LAPACK_TRUNCATED_QR_H

#include "engines/engine.h"

/* work has 3 a.cols - 1 words. */
void slicot_lsq_truncated_qr_by_lapack(qr_problem *p, double *work);

#endif
