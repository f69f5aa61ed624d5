/* Usage: bench [SOLVER]...
 * Times those solvers, or all that find a rank and solve, on the problems listed on standard input,
 * one a line: KIND M N RANK NRHS LDA. KIND is one of problems.h, and LDA 0 means M. BENCH_EARLIER
 * may name a shared build of another commit or compiler, as a further solver. Prints a row of
 * microseconds for each problem, and fails if the solvers disagree. */
#include "blas_probe.h"
#include "clock.h"
#include "earlier.h"
#include "eigen_peer.h"
#include "lines.h"
#include "problems.h"
#include "runtime/settings.h"
#include "support/reference.h"
#include "support/routines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RCOND 1e-10
#define SECONDS_PER_SAMPLE 1e-3

typedef enum {
    OURS,
    OURS_MIN, /* with the least LDWORK */
    OURS_P,
    OURS_1, /* on so many threads, in a run with several */
    OURS_16,
    EARLIER,
    SLICOT_N,
    SLICOT_P,
    DGELSY,
    EIGEN,
    DGELS,
    MB03OY, /* from here on nothing is solved */
    DGEQP3RK,
    COPY,
    PASS,
    SOLVERS
} solver;
static const char *const solver_names[SOLVERS] = {
    "ours",   "ours_min", "ours_P", "ours_1", "ours_16",  "earlier", "slicot_N", "slicot_P",
    "dgelsy", "eigen",    "dgels",  "mb03oy", "dgeqp3rk", "copy",    "pass"};

typedef struct {
    const char *kind;
    ptrdiff_t rank;
    ptrdiff_t initial; /* the last columns, for the solvers that read JPVT */
    matrix a;          /* the inputs, never overwritten */
    matrix b;
    matrix factors;
    matrix x;
    integer *jpvt;
    workspace ample;
    routines slicot;
    struct eigen_peer *eigen;
} benchmark;

static bool is_timed[SOLVERS];
static routines earlier;

static void restore(matrix from, matrix to)
{
    if (from.stride == from.rows)
        memcpy(to.data, from.data, (size_t)(from.rows * from.cols) * sizeof(double));
    else
        copy_matrix(from, to);
}

/* LAPACK has it from 3.12 on. */
void dgeqp3rk_(const integer *m, const integer *n, const integer *nrhs, const integer *kmax,
               const double *abstol, const double *reltol, double *a, const integer *lda,
               integer *k, double *largest, double *relative, integer *jpvt, double *tau,
               double *work, const integer *lwork, integer *iwork, integer *info)
    __attribute__((weak));

/* The QR alone, which DGEQP3RK is told the rank of; the copy of A that comes first; or one reading
 * of A, by the fastest loop at hand. */
static void run_part(const benchmark *p, solver which)
{
    const matrix a = p->factors;
    const workspace work = workspace_after(p->ample, a.cols);
    double numbers[3];
    if (which != PASS)
        restore(p->a, a);
    if (which == PASS)
        slicot_lsq_kernels()->column_squares(&p->a, NULL);
    if (which == MB03OY)
        mb03oy(INTEGER_AT(a.rows), INTEGER_AT(a.cols), a.data, INTEGER_AT(a.stride),
               &(double){RCOND}, &(double){0.0}, &(integer){0}, numbers, p->jpvt, p->ample.data,
               work.data, &(integer){0});
    if (which == DGEQP3RK)
        dgeqp3rk_(INTEGER_AT(a.rows), INTEGER_AT(a.cols), INTEGER_AT(0), INTEGER_AT(p->rank),
                  &(double){-1.0}, &(double){-1.0}, a.data, INTEGER_AT(a.stride), &(integer){0},
                  numbers, numbers + 1, p->jpvt, p->ample.data, work.data, INTEGER_AT(work.words),
                  p->jpvt + a.cols, &(integer){0});
}

/* Eigen copies its inputs itself, so the time of every solver includes one copy. */
static ptrdiff_t solve(const benchmark *p, solver which)
{
    if (which >= MB03OY) {
        run_part(p, which);
        return 0;
    }
    if (which == EIGEN)
        return eigen_solve(p->eigen, p->a.data, p->a.stride, p->b.data, p->x.data, p->b.stride,
                           p->b.cols);
    restore(p->a, p->factors);
    restore(p->b, p->x);
    const integer m = (integer)p->a.rows;
    const integer n = (integer)p->a.cols;
    const integer nrhs = (integer)p->b.cols;
    const integer lda = (integer)p->a.stride;
    const integer ldb = (integer)p->b.stride;
    const ptrdiff_t mn = smaller(m, n);
    const integer lwork =
        (integer)(which == OURS_MIN ? larger(mn + 3 * p->a.cols + 1, 2 * mn + nrhs)
                                    : p->ample.words);
    const double rcond = RCOND;
    const bool reads_jpvt = which == OURS_P || which == SLICOT_P || which == DGELSY;
    integer rank = 0;
    integer info = 0;
    double sval[3];
    for (ptrdiff_t j = 0; j < n && reads_jpvt; j++)
        p->jpvt[j] = j >= n - p->initial;
    if (which == OURS_1 || which == OURS_16)
        slicot_lsq_set_threads(which == OURS_1 ? 1 : 16);

    if (which == DGELS)
        dgels_("N", &m, &n, &nrhs, p->factors.data, &lda, p->x.data, &ldb, p->ample.data, &lwork,
               &info, 1);
    else if (which == DGELSY)
        dgelsy_(&m, &n, &nrhs, p->factors.data, &lda, p->x.data, &ldb, p->jpvt, &rcond, &rank,
                p->ample.data, &lwork, &info);
    else
        (which < EARLIER    ? ours
         : which == EARLIER ? earlier
                            : p->slicot)
            .qd("L", reads_jpvt ? "P" : "N", &m, &n, &nrhs, &rcond, &(double){0.0}, p->factors.data,
                &lda, p->x.data, &ldb, NULL, p->jpvt, &rank, sval, p->ample.data, &lwork, &info, 1,
                1);
    if (which == OURS_1 || which == OURS_16)
        slicot_lsq_set_threads(0);
    return info == 0 ? rank : -1;
}

/* Of the first right-hand side, relative to that. */
static double residual(const benchmark *p)
{
    const matrix b = block(p->b, 0, 0, p->b.rows, 1);
    const matrix fit = new_matrix(b.rows, 1);
    for (ptrdiff_t j = 0; j < p->a.cols; j++)
        for (ptrdiff_t i = 0; i < b.rows; i++)
            fit.data[i] += *entry(p->a, i, j) * p->x.data[j];
    return relative_distance(fit, b);
}

/* One solve by each: checks them against ours, and gives a first time. Where X is ill-determined,
 * a near-tie or another rank test moves it, and the rank and the residual a little. */
static bool solvers_agree(benchmark *p, double seconds[SOLVERS])
{
    const ptrdiff_t rank = solve(p, OURS);
    const bool is_random = is_clear_cut(p->kind);
    const matrix x = duplicate(top_rows(p->x, p->a.cols));
    const double our_residual = residual(p);
    bool agree = !is_random || rank == p->rank;
    p->rank = rank;
    for (solver s = OURS; s < SOLVERS; s++) {
        const double start = now();
        const ptrdiff_t its_rank = is_timed[s] ? solve(p, s) : 0;
        seconds[s] = is_timed[s] ? now() - start : NAN;
        if (!is_timed[s] || s >= DGELS)
            continue;
        const double distance = relative_distance(p->x, x);
        const double excess = residual(p) - our_residual;
        const double slack = s == EIGEN ? 0.15 : 0.03;
        const bool is_same = its_rank == rank && distance < 1e-7;
        const bool is_close = fabs((double)(its_rank - rank)) <= 1.0 + slack * (double)rank &&
                              fabs(excess) < slack * (s == EIGEN ? 2.0 : 1.0);
        if (!is_same && (is_random || !is_close)) {
            fprintf(stderr, "%s: rank %td, X off by %.1e, residual by %.1e\n", solver_names[s],
                    its_rank, distance, excess);
            agree = false;
        }
    }
    return agree;
}

/* These two are NaN if no such peer is timed. */
static double fastest_reading_jpvt(const double seconds[SOLVERS])
{
    return fmin(seconds[SLICOT_P], seconds[DGELSY]);
}

static double fastest_peer(const double seconds[SOLVERS])
{
    return fmin(fastest_reading_jpvt(seconds), fmin(seconds[SLICOT_N], seconds[EIGEN]));
}

/* Both sides of a comparison get so many samples after the first: fewer if the peer is slow. */
static int rounds_beside(double peer_seconds)
{
    if (peer_seconds > 3.0)
        return 0;
    return (int)fmax(1.5 / sqrt(fmax(peer_seconds, SECONDS_PER_SAMPLE)), 2.0);
}

/* A slow peer drops out once it is too far behind the leading one to decide a speed-up. A first
 * sample may include page faults, so it gets a wider margin. */
static bool is_in_race(double seconds, double leader, int round)
{
    return round < rounds_beside(leader) && seconds < fmax(0.02, (round == 0 ? 2.0 : 1.3) * leader);
}

static bool is_due(solver s, int round, const double seconds[SOLVERS])
{
    const double leader = fastest_peer(seconds);
    const double leader_for_p = fastest_reading_jpvt(seconds);
    if (!is_timed[s])
        return false;
    if (isnan(leader)) /* our own variants differ by little, so they need more samples */
        return round < 3 + 2 * rounds_beside(seconds[OURS]);
    if (s == SLICOT_N || s == EIGEN)
        return is_in_race(seconds[s], leader, round);
    if (s == SLICOT_P || s == DGELSY)
        return is_in_race(seconds[s], leader, round) || is_in_race(seconds[s], leader_for_p, round);
    return round < rounds_beside(s == OURS_P && !isnan(leader_for_p) ? leader_for_p : leader);
}

/* The solvers take turns; each keeps its best sample. */
static void measure(const benchmark *p, double seconds[SOLVERS])
{
    const double began = now();
    for (int round = 0; is_due(OURS, round, seconds) && (round < 12 || now() - began < 1.0);
         round++) {
        if (let_blas_threads_rest())
            solve(p, OURS); /* refills the caches */
        for (solver s = OURS; s < SOLVERS; s++) {
            if (!is_due(s, round, seconds))
                continue;
            const long calls = lround(ceil(SECONDS_PER_SAMPLE / seconds[s]));
            const double start = now();
            for (long call = 0; call < calls; call++)
                solve(p, s);
            seconds[s] = fmin(seconds[s], (now() - start) / (double)calls);
        }
    }
}

/* Of the classical algorithm: QR to the rank, the RZ step, Q'B, the substitution and Z'X. */
static double operations(const benchmark *p)
{
    const double m = (double)p->a.rows;
    const double n = (double)p->a.cols;
    const double r = (double)p->rank;
    const double factoring =
        4 * m * n * r - 2 * (m + n) * r * r + 4 * r * r * r / 3 + 2 * r * r * (n - r);
    return factoring + (double)p->b.cols * (4 * m * r - r * r + 4 * r * (n - r));
}

static void print_row(const benchmark *p, const double seconds[SOLVERS])
{
    printf("%-15s %7td %6td %5td %5td %7td", p->kind, p->a.rows, p->a.cols, p->rank, p->b.cols,
           p->a.stride);
    for (solver s = OURS; s < SOLVERS; s++)
        printf(" %9.*f", seconds[s] < 1e-4 ? 3 : 0, 1e6 * seconds[s]);
    printf(" %7.2f %9.2f %7.2f %7.2f", fastest_peer(seconds) / seconds[OURS],
           fastest_reading_jpvt(seconds) / seconds[OURS_P], seconds[EARLIER] / seconds[OURS],
           operations(p) / seconds[OURS] / dgemm_rate());
    printf(" %7.1f\n", (seconds[OURS] - seconds[COPY]) / seconds[PASS]);
}

static void print_heading(void)
{
    printf("# kernel %s, engine %s, %d thread(s); ", slicot_lsq_kernel(), slicot_lsq_engine(),
           (int)slicot_lsq_threads());
    describe_blas();
    printf("%-15s %7s %6s %5s %5s %7s", "kind", "m", "n", "rank", "nrhs", "lda");
    for (solver s = OURS; s < SOLVERS; s++)
        printf(" %9s", solver_names[s]);
    printf(" %7s %9s %7s %7s %7s\n", "speedup", "speedup_P", "gain", "share", "passes");
}

static bool run(char *line, const routines *slicot)
{
    const char *const kind = next_word(&line);
    ptrdiff_t size[5];
    for (int i = 0; i < 5; i++)
        size[i] = next_number(&line);
    const ptrdiff_t m = size[0];
    const ptrdiff_t n = size[1];
    const ptrdiff_t nrhs = size[3];
    const ptrdiff_t words = ample_work(m, n, nrhs);
    benchmark p = {.kind = kind,
                   .rank = size[2],
                   .initial = strcmp(kind, "half_initial") == 0 ? n / 2 : 0,
                   .a = top_rows(new_matrix(larger(m, size[4]), n), m),
                   .factors = top_rows(new_matrix(larger(m, size[4]), n), m),
                   .b = top_rows(new_matrix(larger(m, n), nrhs), m),
                   .x = new_matrix(larger(m, n), nrhs),
                   .jpvt = allocate(2 * n, sizeof(integer)),
                   .ample = {allocate(words, sizeof(double)), words},
                   .slicot = *slicot,
                   .eigen = eigen_new(m, n, RCOND)};

    double seconds[SOLVERS];
    rng random = {1};
    const bool is_known = fill_problem(&random, kind, p.rank, p.a);
    fill_gaussian(&random, p.b);
    const bool agree = is_known && solvers_agree(&p, seconds);
    if (is_known) {
        measure(&p, seconds);
        print_row(&p, seconds);
    } else {
        fprintf(stderr, "there is no kind %s\n", p.kind);
    }

    release_memory();
    eigen_free(p.eigen);
    return agree;
}

int main(int count, char **words)
{
    for (solver s = OURS; s < SOLVERS; s++) {
        is_timed[s] =
            count == 1 && s < DGELS && (slicot_lsq_threads() > 1 || (s != OURS_1 && s != OURS_16));
        for (int i = 1; i < count; i++)
            is_timed[s] = is_timed[s] || strcmp(words[i], solver_names[s]) == 0;
    }
    is_timed[DGEQP3RK] = is_timed[DGEQP3RK] && dgeqp3rk_ != NULL;
    is_timed[OURS] = true;
    is_timed[EARLIER] = load_earlier(&earlier);
    print_heading();
    return run_lines(run);
}
