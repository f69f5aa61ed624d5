/* Eigen's CompleteOrthogonalDecomposition, with its storage allocated ahead of the solves. */
#ifndef BENCH_EIGEN_PEER_H
#define BENCH_EIGEN_PEER_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct eigen_peer;

struct eigen_peer *eigen_new(ptrdiff_t m, ptrdiff_t n, double rcond);
void eigen_free(struct eigen_peer *peer);

/* Copies A and B, writes X and returns the rank. B and X share the leading dimension ldb. */
ptrdiff_t eigen_solve(struct eigen_peer *peer, const double *a, ptrdiff_t lda, const double *b,
                      double *x, ptrdiff_t ldb, ptrdiff_t nrhs);

/* The same on a matrix whose size the compiler knows, with one right-hand side that becomes X. */
typedef ptrdiff_t fixed_eigen_solver(const double *a, double *b, double rcond);

/* Null for a size that is not built in. */
fixed_eigen_solver *fixed_eigen(ptrdiff_t m, ptrdiff_t n);

/* Factors A once for the next two, which solve for one b. The plain one has MatrixXd, whose solve
 * allocates. The other has types of these greatest sizes, which keep its copy of b on the stack. */
enum { EIGEN_MOST_ROWS = 304, EIGEN_MOST_COLUMNS = 40 };
void eigen_factor(const double *a, ptrdiff_t m, ptrdiff_t n, double rcond);
void eigen_solve_plain(const double *b, double *x);
void eigen_solve_bounded(const double *b, double *x);

#ifdef __cplusplus
}
#endif

#endif
