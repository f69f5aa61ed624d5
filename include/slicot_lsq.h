/* slicot_lsq: rank-deficient least squares with the interface of SLICOT's MB02QD, MB02QY, MB03OD
 * and MB03OY. SPDX-License-Identifier: BSD-3-Clause
 *
 * Arrays are column-major, indices in jpvt start at 1, and mn stands for min(m, n). An array that
 * is "not referenced" may be null. All functions may be called from several threads at once. */
#ifndef SLICOT_LSQ_H
#define SLICOT_LSQ_H

#include <stdint.h>

#define SLICOT_LSQ_VERSION_MAJOR 1
#define SLICOT_LSQ_VERSION_MINOR 6
#define SLICOT_LSQ_VERSION_PATCH 0

/* The build's choices. CMake writes them into the copy of this file that it hands to consumers. */
#define SLICOT_LSQ_ILP64 0
#define SLICOT_LSQ_FORTRAN_NAME(lower, UPPER) lower##_

/* Fortran's INTEGER. */
#if SLICOT_LSQ_ILP64
typedef int64_t slicot_lsq_int;
#else
typedef int slicot_lsq_int;
#endif

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* ---- The convenience interface ---- */

/* Statuses of the two solves, besides -i for an illegal argument number i. */
enum {
    SLICOT_LSQ_SUCCESS = 0,
    SLICOT_LSQ_NOT_FINITE = 1,   /* A holds a NaN or an infinity */
    SLICOT_LSQ_OUT_OF_MEMORY = 2 /* the workspace could not be allocated */
};

/* Computes the minimum-norm X that minimises ||A X - B||, as mb02qd does with "L", "N" and
 * svlmax = 0. Returns a status; unless that is SLICOT_LSQ_SUCCESS, A and B are unchanged.
 * Never calls XERBLA.
 *
 * m, n, nrhs  A is m by n and B is m by nrhs; each >= 0.
 * a, lda      A, overwritten by its factors; lda >= max(1, m).
 * b, ldb      B in the first m rows on entry, X in the first n on exit; ldb >= max(1, m, n).
 * rcond       In [0, 1]. Columns are kept while the estimated condition number is under 1/rcond.
 * rank        Receives the effective rank; may be null.
 * sval        Receives three singular value estimates, as from mb02qd. May be null, which makes
 *             a small problem faster and changes no other result. */
int slicot_lsq_solve(slicot_lsq_int m, slicot_lsq_int n, slicot_lsq_int nrhs, double *a,
                     slicot_lsq_int lda, double *b, slicot_lsq_int ldb, double rcond,
                     slicot_lsq_int *rank, double *sval);

/* Computes the minimum-norm X for new right-hand sides, from the factors that mb02qd returned with
 * info = 0, for any job, iniper and nrhs. They are only read, so threads may share them. Returns
 * SLICOT_LSQ_SUCCESS, or -i and changes nothing. Never calls XERBLA.
 *
 * m, n, nrhs  A is m by n and B is m by nrhs; each >= 0.
 * a, lda, jpvt, rank, dwork
 *             As mb02qd left them. Only the first 1 + mn + rank words of dwork are read.
 *             A jpvt that is not a permutation of 1..n is refused.
 * b, ldb      B in the first m rows on entry, X in the first n on exit; ldb >= max(1, m, n).
 *             A NaN or an infinity spoils only its own column.
 * residuals   Receives the nrhs norms of A X - B, with the part of A past the rank taken as zero.
 *             May be null. */
int slicot_lsq_solve_factored(slicot_lsq_int m, slicot_lsq_int n, slicot_lsq_int nrhs,
                              const double *a, slicot_lsq_int lda, const slicot_lsq_int *jpvt,
                              slicot_lsq_int rank, const double *dwork, double *b,
                              slicot_lsq_int ldb, double *residuals);

/* A sentence that explains a status of either solve. This and the next three return constants. */
const char *slicot_lsq_status_message(int status);

/* The library's version, "major.minor.patch". */
const char *slicot_lsq_version(void);

/* The vector kernels in use: "avx512", "avx2", "neon" or "generic". */
const char *slicot_lsq_kernel(void);

/* The setting of SLICOT_LSQ_ENGINE. With "lapack", the four routines call LAPACK as SLICOT does,
 * and give its bits. With "default", only mb02qd with "P", mb03od and mb02qy do. With "tuned", all
 * use the library's own code, which is faster. */
const char *slicot_lsq_engine(void);

/* Sets the most threads that the tuned engine may use, in all calls together. Under 1 goes back to
 * SLICOT_LSQ_NUM_THREADS, else the linked BLAS's number, else 1. No result depends on it. */
void slicot_lsq_set_threads(slicot_lsq_int count);

/* That number, as it is now. */
slicot_lsq_int slicot_lsq_threads(void);

/* ---- SLICOT's interface ----
 *
 * Every argument goes by address, without hidden string lengths. Of a mode argument only the first
 * letter counts, in either case. An illegal argument number i sets info = -i, calls XERBLA
 * (reference LAPACK's stops the program, OpenBLAS's returns) and changes nothing else. ldwork = -1
 * asks for the best ldwork, which is returned in dwork[0]; no other array is referenced then. */

#define mb02qd SLICOT_LSQ_FORTRAN_NAME(mb02qd, MB02QD)
#define mb02qy SLICOT_LSQ_FORTRAN_NAME(mb02qy, MB02QY)
#define mb03od SLICOT_LSQ_FORTRAN_NAME(mb03od, MB03OD)
#define mb03oy SLICOT_LSQ_FORTRAN_NAME(mb03oy, MB03OY)

/* Minimises ||A X - B|| through A P = Q [T11 0; 0 0] Z, giving X = P Z' [inv(T11) Q1' B; Y].
 *
 * job      "L": Y = 0, the minimum-norm solution. "F": Y is given.
 * iniper   "N": QR that stops at the rank, the fast choice. "P": full QR, as by DGEQP3.
 * m, n     Rows and columns of A, >= 0.
 * nrhs     Columns of B, >= 0. With 0, A is only factored; b and y are not referenced.
 * rcond    In [0, 1]: the least reciprocal condition number allowed to the kept columns.
 * svlmax   >= 0: singular values under svlmax * rcond count as zero. Use the norm of a larger
 *          matrix that A is part of, or 0.
 * a        In: A. Out: T11 in the leading rank by rank triangle, Z's reflectors to its right
 *          (DTZRZF's format) and Q's below the diagonal (DGEQRF's format).
 * lda      >= max(1, m).
 * b        In: B, m by nrhs. Out: X, n by nrhs. If m >= n = rank, rows n+1..m of a column have
 *          the norm of its residual. A NaN or an infinity spoils only its own column.
 * ldb      >= max(1, m, n).
 * y        With "F", the free elements: n - rank by nrhs, leading dimension n - rank.
 *          Not referenced with "L".
 * jpvt     n integers. In, with "P": nonzero marks an initial column, which is moved to the front
 *          and not pivoted. Out: column i of A P is column jpvt(i) of A.
 * rank     Out: the order of T11.
 * sval     Out: estimates of the largest and smallest singular values of the accepted triangle,
 *          and of the smallest with the rejected column added (or the second again).
 * dwork    Out: the best ldwork, then mn scalars of Q's reflectors, then rank scalars of Z's.
 * ldwork   >= max(mn + 3n + 1, 2mn + nrhs), or -1.
 * info     Out: 0, or -i. A NaN rcond or svlmax gives -6 or -7, and a NaN or an infinity in A -8,
 *          all without XERBLA: then A and B are unchanged, rank = 0 and sval = NaN. */
void mb02qd(const char *job, const char *iniper, const slicot_lsq_int *m, const slicot_lsq_int *n,
            const slicot_lsq_int *nrhs, const double *rcond, const double *svlmax, double *a,
            const slicot_lsq_int *lda, double *b, const slicot_lsq_int *ldb, const double *y,
            slicot_lsq_int *jpvt, slicot_lsq_int *rank, double *sval, double *dwork,
            const slicot_lsq_int *ldwork, slicot_lsq_int *info);

/* Computes the minimum-norm solution from mb03od's factorization A P = Q R.
 * Do not call it twice on the same factors: if rank < n it overwrites R, and a second call returns
 * a wrong X with info = 0. Give each call a fresh copy of a.
 *
 * m, n, nrhs  Rows and columns of A, and columns of B; each >= 0.
 * rank     From mb03od, in 0..mn.
 * a        In: R; the strict lower part is not referenced. Out: T11 and Z as from mb02qd if
 *          rank < n and nrhs > 0, otherwise unchanged.
 * lda      >= max(1, m).
 * jpvt     P, from mb03od. A row whose entry is outside 1..n is dropped, and a row of X that no
 *          entry names is 0.
 * b        In: Q' B, m by nrhs. Out: X, n by nrhs. Not referenced if nrhs = 0.
 * ldb      >= max(1, m, n), or >= 1 if nrhs = 0.
 * tau      Out: rank scalars of Z's reflectors. Not referenced if rank = n.
 * dwork    Out: the best ldwork.
 * ldwork   >= max(1, n, nrhs), or -1.
 * info     Out: 0, or -i. */
void mb02qy(const slicot_lsq_int *m, const slicot_lsq_int *n, const slicot_lsq_int *nrhs,
            const slicot_lsq_int *rank, double *a, const slicot_lsq_int *lda,
            const slicot_lsq_int *jpvt, double *b, const slicot_lsq_int *ldb, double *tau,
            double *dwork, const slicot_lsq_int *ldwork, slicot_lsq_int *info);

/* Computes the full pivoted factorization A P = Q R as DGEQP3 does, or takes R, and estimates the
 * rank.
 *
 * jobqr    "Q": factor A. "N": A's upper triangle already holds R, and is all that is read.
 * m, n     Rows and columns of A, >= 0.
 * a        In: A or R. Out, with "Q": R, and Q's reflectors below the diagonal.
 * lda      >= max(1, m).
 * jpvt     With "Q", as for mb02qd with "P". Not referenced with "N".
 * rcond    As for mb02qd, but any value >= 0 is legal. A NaN here or in svlmax gives rank 0.
 * svlmax   As for mb02qd.
 * tau      Out, with "Q": mn scalars of Q's reflectors. Not referenced with "N".
 * rank     Out: the effective rank.
 * sval     Out: three estimates, as from mb02qd.
 * dwork    Out: the best ldwork.
 * ldwork   >= 3n + 1 with "Q", >= max(1, 2mn) with "N", or -1.
 * info     Out: 0, or -i. */
void mb03od(const char *jobqr, const slicot_lsq_int *m, const slicot_lsq_int *n, double *a,
            const slicot_lsq_int *lda, slicot_lsq_int *jpvt, const double *rcond,
            const double *svlmax, double *tau, slicot_lsq_int *rank, double *sval, double *dwork,
            const slicot_lsq_int *ldwork, slicot_lsq_int *info);

/* Computes A P = Q [R11 R12; 0 R22] by pivoted QR, stopping at the effective rank.
 *
 * m, n     Rows and columns of A, >= 0.
 * a        In: A. Out: the triangle R11 with Q's reflectors below it, R12, and R22, which is full.
 * lda      >= max(1, m).
 * rcond, svlmax  As for mb02qd. A NaN gives rank 0.
 * rank     Out: the order of R11, and the number of reflectors.
 * sval     Out: three estimates, as from mb02qd.
 * jpvt     Out: n integers; column i of A P is column jpvt(i) of A.
 * tau      Out: the rank scalars of the reflectors and then, if rank < mn, one zero. No later word
 *          is touched, so give DORMQR or DORGQR rank reflectors. mn words are always enough.
 * dwork    Workspace of 3n - 1 numbers.
 * info     Out: 0, or -i. */
void mb03oy(const slicot_lsq_int *m, const slicot_lsq_int *n, double *a, const slicot_lsq_int *lda,
            const double *rcond, const double *svlmax, slicot_lsq_int *rank, double *sval,
            slicot_lsq_int *jpvt, double *tau, double *dwork, slicot_lsq_int *info);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
