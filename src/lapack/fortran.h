/* The Fortran symbols that the library calls. Each CHARACTER argument has a hidden length at the
 * end: code built by gfortran 8 or later may corrupt the stack without it. */
#ifndef SLICOT_LSQ_FORTRAN_H
#define SLICOT_LSQ_FORTRAN_H

#include "slicot_lsq.h"

#include <stddef.h>

typedef slicot_lsq_int integer;

#define INTEGER_MAX (SLICOT_LSQ_ILP64 ? INT64_MAX : INT32_MAX)

#define dgeqp3 SLICOT_LSQ_FORTRAN_NAME(dgeqp3, DGEQP3)
#define dgeqrf SLICOT_LSQ_FORTRAN_NAME(dgeqrf, DGEQRF)
#define dlaic1 SLICOT_LSQ_FORTRAN_NAME(dlaic1, DLAIC1)
#define dlapmt SLICOT_LSQ_FORTRAN_NAME(dlapmt, DLAPMT)
#define dlascl SLICOT_LSQ_FORTRAN_NAME(dlascl, DLASCL)
#define dormqr SLICOT_LSQ_FORTRAN_NAME(dormqr, DORMQR)
#define dormrz SLICOT_LSQ_FORTRAN_NAME(dormrz, DORMRZ)
#define dtrsm SLICOT_LSQ_FORTRAN_NAME(dtrsm, DTRSM)
#define dtzrzf SLICOT_LSQ_FORTRAN_NAME(dtzrzf, DTZRZF)
#define xerbla SLICOT_LSQ_FORTRAN_NAME(xerbla, XERBLA)

void dgeqp3(const integer *m, const integer *n, double *a, const integer *lda, integer *jpvt,
            double *tau, double *work, const integer *lwork, integer *info);
void dgeqrf(const integer *m, const integer *n, double *a, const integer *lda, double *tau,
            double *work, const integer *lwork, integer *info);
void dlaic1(const integer *job, const integer *j, const double *x, const double *sest,
            const double *w, const double *gamma, double *sestpr, double *s, double *c);
void dlapmt(const integer *forward, const integer *m, const integer *n, double *x,
            const integer *ldx, integer *k);
void dlascl(const char *type, const integer *kl, const integer *ku, const double *cfrom,
            const double *cto, const integer *m, const integer *n, double *a, const integer *lda,
            integer *info, size_t type_length);
void dormqr(const char *side, const char *trans, const integer *m, const integer *n,
            const integer *k, double *a, const integer *lda, const double *tau, double *c,
            const integer *ldc, double *work, const integer *lwork, integer *info,
            size_t side_length, size_t trans_length);
void dormrz(const char *side, const char *trans, const integer *m, const integer *n,
            const integer *k, const integer *l, double *a, const integer *lda, const double *tau,
            double *c, const integer *ldc, double *work, const integer *lwork, integer *info,
            size_t side_length, size_t trans_length);
void dtrsm(const char *side, const char *uplo, const char *trans, const char *diag,
           const integer *m, const integer *n, const double *alpha, const double *a,
           const integer *lda, double *b, const integer *ldb, size_t side_length,
           size_t uplo_length, size_t trans_length, size_t diag_length);
void dtzrzf(const integer *m, const integer *n, double *a, const integer *lda, double *tau,
            double *work, const integer *lwork, integer *info);
void xerbla(const char *name, const integer *position, size_t name_length);

#endif
