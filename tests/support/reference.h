/* LAPACK and BLAS routines that only the tests call. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "lapack/lapack.h"

void dgemm_(const char *transa, const char *transb, const integer *m, const integer *n,
            const integer *k, const double *alpha, const double *a, const integer *lda,
            const double *b, const integer *ldb, const double *beta, double *c, const integer *ldc,
            size_t transa_length, size_t transb_length);
void dgels_(const char *trans, const integer *m, const integer *n, const integer *nrhs, double *a,
            const integer *lda, double *b, const integer *ldb, double *work, const integer *lwork,
            integer *info, size_t trans_length);
void dgelss_(const integer *m, const integer *n, const integer *nrhs, double *a, const integer *lda,
             double *b, const integer *ldb, double *s, const double *rcond, integer *rank,
             double *work, const integer *lwork, integer *info);
void dgelsy_(const integer *m, const integer *n, const integer *nrhs, double *a, const integer *lda,
             double *b, const integer *ldb, integer *jpvt, const double *rcond, integer *rank,
             double *work, const integer *lwork, integer *info);
void dlatms_(const integer *m, const integer *n, const char *dist, integer *iseed, const char *sym,
             double *d, const integer *mode, const double *cond, const double *dmax,
             const integer *kl, const integer *ku, const char *pack, double *a, const integer *lda,
             double *work, integer *info, size_t dist_length, size_t sym_length,
             size_t pack_length);

#endif
