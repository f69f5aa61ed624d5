/* The Fortran symbols that the library calls. Each CHARACTER argument has a hidden length at the
 * end: code built by gfortran 8 or later may corrupt the stack without it. */
#ifndef SLICOT_LSQ_FORTRAN_H
#define SLICOT_LSQ_FORTRAN_H

#include "slicot_lsq.h"

#include <stddef.h>

typedef slicot_lsq_int integer;

#define INTEGER_MAX (SLICOT_LSQ_ILP64 ? INT64_MAX : INT32_MAX)

/* Some builds of LAPACK put these around each symbol. */
#ifndef SLICOT_LSQ_LAPACK_PREFIX
#define SLICOT_LSQ_LAPACK_PREFIX
#endif
#ifndef SLICOT_LSQ_LAPACK_SUFFIX
#define SLICOT_LSQ_LAPACK_SUFFIX
#endif
#define PASTED(prefix, name, suffix) prefix##name##suffix
#define EXPANDED_AND_PASTED(prefix, name, suffix) PASTED(prefix, name, suffix)
#define WITH_LAPACK_AFFIXES(name)                                                                  \
    EXPANDED_AND_PASTED(SLICOT_LSQ_LAPACK_PREFIX, name, SLICOT_LSQ_LAPACK_SUFFIX)
#define LAPACK_NAME(lower, UPPER) WITH_LAPACK_AFFIXES(SLICOT_LSQ_FORTRAN_NAME(lower, UPPER))

#define dgeqp3 LAPACK_NAME(dgeqp3, DGEQP3)
#define dgeqrf LAPACK_NAME(dgeqrf, DGEQRF)
#define dlaic1 LAPACK_NAME(dlaic1, DLAIC1)
#define dlapmt LAPACK_NAME(dlapmt, DLAPMT)
#define dlarf LAPACK_NAME(dlarf, DLARF)
#define dlarfg LAPACK_NAME(dlarfg, DLARFG)
#define dlascl LAPACK_NAME(dlascl, DLASCL)
#define dnrm2 LAPACK_NAME(dnrm2, DNRM2)
#define dormqr LAPACK_NAME(dormqr, DORMQR)
#define dormrz LAPACK_NAME(dormrz, DORMRZ)
#define dscal LAPACK_NAME(dscal, DSCAL)
#define dswap LAPACK_NAME(dswap, DSWAP)
#define dtrsm LAPACK_NAME(dtrsm, DTRSM)
#define dtzrzf LAPACK_NAME(dtzrzf, DTZRZF)
#define idamax LAPACK_NAME(idamax, IDAMAX)
#define xerbla LAPACK_NAME(xerbla, XERBLA)

void dgeqp3(const integer *m, const integer *n, double *a, const integer *lda, integer *jpvt,
            double *tau, double *work, const integer *lwork, integer *info);
void dgeqrf(const integer *m, const integer *n, double *a, const integer *lda, double *tau,
            double *work, const integer *lwork, integer *info);
void dlaic1(const integer *job, const integer *j, const double *x, const double *sest,
            const double *w, const double *gamma, double *sestpr, double *s, double *c);
void dlapmt(const integer *forward, const integer *m, const integer *n, double *x,
            const integer *ldx, integer *k);
void dlarf(const char *side, const integer *m, const integer *n, const double *v,
           const integer *incv, const double *tau, double *c, const integer *ldc, double *work,
           size_t side_length);
void dlarfg(const integer *n, double *alpha, double *x, const integer *incx, double *tau);
void dlascl(const char *type, const integer *kl, const integer *ku, const double *cfrom,
            const double *cto, const integer *m, const integer *n, double *a, const integer *lda,
            integer *info, size_t type_length);
double dnrm2(const integer *n, const double *x, const integer *incx);
void dormqr(const char *side, const char *trans, const integer *m, const integer *n,
            const integer *k, double *a, const integer *lda, const double *tau, double *c,
            const integer *ldc, double *work, const integer *lwork, integer *info,
            size_t side_length, size_t trans_length);
void dormrz(const char *side, const char *trans, const integer *m, const integer *n,
            const integer *k, const integer *l, double *a, const integer *lda, const double *tau,
            double *c, const integer *ldc, double *work, const integer *lwork, integer *info,
            size_t side_length, size_t trans_length);
void dscal(const integer *n, const double *alpha, double *x, const integer *incx);
void dswap(const integer *n, double *x, const integer *incx, double *y, const integer *incy);
void dtrsm(const char *side, const char *uplo, const char *trans, const char *diag,
           const integer *m, const integer *n, const double *alpha, const double *a,
           const integer *lda, double *b, const integer *ldb, size_t side_length,
           size_t uplo_length, size_t trans_length, size_t diag_length);
void dtzrzf(const integer *m, const integer *n, double *a, const integer *lda, double *tau,
            double *work, const integer *lwork, integer *info);
integer idamax(const integer *n, const double *x, const integer *incx);
void xerbla(const char *name, const integer *position, size_t name_length);

#endif
