/* Usage: factored
 * Times a solve from finished factors with one right-hand side, on the shapes listed on standard
 * input, one a line: M N RANK. The peers are DORMQR, DTRSV and DORMRZ on the same factors, and the
 * faster of two ways to use Eigen's. Each solve reads b and writes x. Prints nanoseconds, and fails
 * if the solutions differ. */
#include "clock.h"
#include "eigen_peer.h"
#include "lines.h"
#include "problems.h"
#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define RCOND 1e-10
#define SECONDS_PER_SHAPE 0.3

enum { RIGHT_SIDES = 32, CALLS_PER_SAMPLE = 8 * RIGHT_SIDES };

typedef enum { OURS, LAPACK, EIGEN_PLAIN, EIGEN_BOUNDED, SOLVERS } solver;

void dtrsv_(const char *uplo, const char *trans, const char *diag, const integer *n,
            const double *a, const integer *lda, double *x, const integer *incx, size_t, size_t,
            size_t);

typedef struct {
    integer m, n, ldb, rank;
    double *a;
    integer *jpvt;
    double *dwork;
    double *spare; /* ldb words */
} factors;

/* One word of workspace selects LAPACK's unblocked code, which is the faster for one column. */
static void solve_by_lapack(const factors *f, const double *b, double *x)
{
    const integer one = 1;
    const integer nullity = f->n - f->rank;
    double work = 0.0;
    integer info = 0;
    memcpy(f->spare, b, (size_t)f->m * sizeof *b);
    dormqr("L", "T", &f->m, &one, &f->rank, f->a, &f->m, f->dwork + 1, f->spare, &f->ldb, &work,
           &one, &info, 1, 1);
    dtrsv_("U", "N", "N", &f->rank, f->a, &f->m, f->spare, &one, 1, 1, 1);
    if (nullity > 0) {
        memset(f->spare + f->rank, 0, (size_t)nullity * sizeof *b);
        dormrz("L", "T", &f->n, &one, &f->rank, &nullity, f->a, &f->m,
               f->dwork + 1 + smaller(f->m, f->n), f->spare, &f->ldb, &work, &one, &info, 1, 1);
    }
    for (ptrdiff_t j = 0; j < f->n; j++)
        x[f->jpvt[j] - 1] = f->spare[j];
}

/* Returns the seconds for one call. */
static double sample(const factors *f, solver which, matrix b, matrix x)
{
    const double start = now();
    for (ptrdiff_t call = 0; call < CALLS_PER_SAMPLE; call++) {
        const double *const from = entry(b, 0, call % RIGHT_SIDES);
        double *const to = entry(x, 0, call % RIGHT_SIDES);
        if (which == OURS) {
            memcpy(to, from, (size_t)f->m * sizeof *to);
            slicot_lsq_solve_factored(f->m, f->n, 1, f->a, f->m, f->jpvt, f->rank, f->dwork, to,
                                      f->ldb, NULL);
        } else if (which == LAPACK) {
            solve_by_lapack(f, from, to);
        } else {
            (which == EIGEN_PLAIN ? eigen_solve_plain : eigen_solve_bounded)(from, to);
        }
    }
    return (now() - start) / CALLS_PER_SAMPLE;
}

static bool run(char *line, const routines *slicot)
{
    (void)slicot;
    factors f = {.m = (integer)next_number(&line)};
    f.n = (integer)next_number(&line);
    const ptrdiff_t rank = next_number(&line);
    if (rank < 1 || rank > smaller(f.m, f.n) || f.m > EIGEN_MOST_ROWS || f.n > EIGEN_MOST_COLUMNS) {
        fprintf(stderr, "%d by %d of rank %td is out of range\n", (int)f.m, (int)f.n, rank);
        return false;
    }
    const integer ldwork = (integer)ample_work(f.m, f.n, 0);
    const matrix a = new_matrix(f.m, f.n);
    const matrix b = new_matrix(f.m, RIGHT_SIDES);
    rng random = {1};
    fill_problem(&random, "gaussian", rank, a);
    fill_gaussian(&random, b);
    f.ldb = (integer)larger(f.m, f.n);
    f.a = a.data;
    f.jpvt = allocate(f.n, sizeof *f.jpvt);
    f.dwork = allocate(ldwork, sizeof *f.dwork);
    f.spare = allocate(f.ldb, sizeof *f.spare);
    eigen_factor(a.data, f.m, f.n, RCOND);
    double sval[3];
    integer info = 0;
    mb02qd("L", "N", &f.m, &f.n, &(integer){0}, &(double){RCOND}, &(double){0.0}, f.a, &f.m, NULL,
           &f.ldb, NULL, f.jpvt, &f.rank, sval, f.dwork, &ldwork, &info);

    /* The solvers take turns, and each keeps its best sample. */
    matrix x[SOLVERS];
    double best[SOLVERS];
    for (solver s = OURS; s < SOLVERS; s++) {
        x[s] = new_matrix(f.ldb, RIGHT_SIDES);
        best[s] = sample(&f, s, b, x[s]);
    }
    const double start = now();
    while (now() - start < SECONDS_PER_SHAPE)
        for (solver s = OURS; s < SOLVERS; s++)
            best[s] = fmin(best[s], sample(&f, s, b, x[s]));

    const double eigen = fmin(best[EIGEN_PLAIN], best[EIGEN_BOUNDED]);
    printf("%5d %5d %5td %9.1f %9.1f %9.1f %11.2f %11.2f\n", (int)f.m, (int)f.n, rank,
           1e9 * best[OURS], 1e9 * best[LAPACK], 1e9 * eigen, best[LAPACK] / best[OURS],
           eigen / best[OURS]);
    bool agree = info == 0 && f.rank == rank;
    for (solver s = LAPACK; s < SOLVERS; s++)
        agree = agree && relative_distance(x[s], top_rows(x[OURS], f.n)) < 1e-9;
    if (!agree)
        fprintf(stderr, "%d by %d: the solutions differ\n", (int)f.m, (int)f.n);
    release_memory();
    return agree;
}

int main(void)
{
    printf("# kernel %s\n", slicot_lsq_kernel());
    printf("%5s %5s %5s %9s %9s %9s %11s %11s\n", "m", "n", "rank", "ours", "lapack", "eigen",
           "over_lapack", "over_eigen");
    return run_lines(run);
}
