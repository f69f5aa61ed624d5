/* The LAPACK path's factorization: DGEQP3 to the end, then the rank test on R. */
#ifndef SLICOT_LSQ_FULL_QR_H
#define SLICOT_LSQ_FULL_QR_H

#include "lapack/lapack.h"
#include "solver/rank_estimator.h"

/* DGEQP3, kept within any workspace of 3 a.cols + 1 words or more. Returns the best size. */
double slicot_lsq_full_qr(matrix a, integer *jpvt, double *tau, workspace work);

/* Reads only r's upper triangle; work has twice as many words as r's diagonal. */
rank_estimator slicot_lsq_rank_of_triangle(matrix r, rank_test test, double *work);

#endif
