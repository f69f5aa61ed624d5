/* Times every solver on the problems listed on standard input, one a line:
 *     M N RANK NRHS LDA CONDITION FLOOR
 * LDA 0 means M. CONDITION 0 means Gaussian. Prints a row of microseconds for each problem, and
 * fails if the solvers disagree. */
#include "eigen_peer.h"
#include "support/random.h"
#include "support/reference.h"
#include "support/routines.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define RCOND 1e-10
#define SECONDS_PER_SAMPLE 1e-3

typedef enum { OURS, OURS_MIN, OURS_P, SLICOT_N, SLICOT_P, DGELSY, EIGEN, DGELS, SOLVERS } solver;
static const char *const solver_names[SOLVERS] = {"ours",     "ours_min", "ours_P", "slicot_N",
                                                  "slicot_P", "dgelsy",   "eigen",  "dgels"};

typedef struct {
    ptrdiff_t rank;
    double condition;
    double floor;
    matrix a; /* the inputs, never overwritten */
    matrix b;
    matrix factors;
    matrix x;
    integer *jpvt;
    workspace ample;
    routines slicot;
    struct eigen_peer *eigen;
} benchmark;

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static void restore(matrix from, matrix to)
{
    if (from.stride == from.rows)
        memcpy(to.data, from.data, (size_t)(from.rows * from.cols) * sizeof(double));
    else
        copy_matrix(from, to);
}

/* Eigen copies its inputs itself, so the time of every solver includes one copy. */
static ptrdiff_t solve(const benchmark *p, solver which)
{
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
    if (reads_jpvt)
        memset(p->jpvt, 0, (size_t)n * sizeof *p->jpvt);

    if (which == DGELS)
        dgels_("N", &m, &n, &nrhs, p->factors.data, &lda, p->x.data, &ldb, p->ample.data, &lwork,
               &info, 1);
    else if (which == DGELSY)
        dgelsy_(&m, &n, &nrhs, p->factors.data, &lda, p->x.data, &ldb, p->jpvt, &rcond, &rank,
                p->ample.data, &lwork, &info);
    else
        (which < SLICOT_N ? ours : p->slicot)
            .qd("L", reads_jpvt ? "P" : "N", &m, &n, &nrhs, &rcond, &(double){0.0}, p->factors.data,
                &lda, p->x.data, &ldb, NULL, p->jpvt, &rank, sval, p->ample.data, &lwork, &info, 1,
                1);
    return info == 0 ? rank : -1;
}

static double relative_distance(matrix x, matrix reference)
{
    double difference = 0.0;
    double size = 0.0;
    for (ptrdiff_t j = 0; j < reference.cols; j++) {
        for (ptrdiff_t i = 0; i < reference.rows; i++) {
            difference += pow(*entry(x, i, j) - *entry(reference, i, j), 2);
            size += pow(*entry(reference, i, j), 2);
        }
    }
    return sqrt(difference / size);
}

/* One solve by each: checks them against ours, and gives a first time. */
static bool solvers_agree(const benchmark *p, double seconds[SOLVERS])
{
    const matrix reference = new_matrix(p->a.cols, p->b.cols);
    bool agree = true;
    for (solver s = OURS; s < SOLVERS; s++) {
        const double start = now();
        const ptrdiff_t rank = solve(p, s);
        seconds[s] = now() - start;
        if (s == OURS)
            copy_matrix(top_rows(p->x, p->a.cols), reference);
        const double distance = relative_distance(p->x, reference);
        if (s != DGELS && (rank != p->rank || !(distance < 1e-7))) {
            fprintf(stderr, "%s: rank %td, X off by %.1e\n", solver_names[s], rank, distance);
            agree = false;
        }
    }
    return agree;
}

/* Slow problems get fewer rounds and more time. */
static bool is_enough(int rounds, double seconds)
{
    return (rounds >= 12 && seconds >= 1.5) || (rounds >= 3 && seconds >= 5.0);
}

/* The solvers take turns; each keeps its best sample. */
static void measure(const benchmark *p, double seconds[SOLVERS])
{
    const double began = now();
    for (int round = 0; !is_enough(round, now() - began); round++) {
        for (solver s = OURS; s < SOLVERS; s++) {
            const long calls = lround(ceil(SECONDS_PER_SAMPLE / seconds[s]));
            const double start = now();
            for (long call = 0; call < calls; call++)
                solve(p, s);
            seconds[s] = fmin(seconds[s], (now() - start) / (double)calls);
        }
    }
}

/* Of the classical algorithm: truncated QR, RZ, Q'B, back substitution and Z'X. */
static double flops(const benchmark *p)
{
    const double m = (double)p->a.rows;
    const double n = (double)p->a.cols;
    const double r = (double)p->rank;
    return 4 * m * n * r - 2 * r * r * (m + n) + 4 * r * r * r / 3 + 2 * r * r * (n - r) +
           (double)p->b.cols * (4 * m * r - r * r + 4 * r * (n - r));
}

static void print_row(const benchmark *p, const double seconds[SOLVERS])
{
    printf("%6td %6td %5td %5td %6td %9g", p->a.rows, p->a.cols, p->rank, p->b.cols, p->a.stride,
           p->condition);
    for (solver s = OURS; s < SOLVERS; s++)
        printf(" %10.*f", seconds[s] < 1e-4 ? 3 : 0, 1e6 * seconds[s]);
    double fastest_peer = seconds[SLICOT_N];
    for (solver s = SLICOT_P; s <= EIGEN; s++)
        fastest_peer = fmin(fastest_peer, seconds[s]);
    const double speedup = fastest_peer / seconds[OURS];
    printf(" %7.1f %7.2f %5g%s\n", 1e-9 * flops(p) / seconds[OURS], speedup, p->floor,
           speedup < p->floor ? " short" : "");
    fflush(stdout);
}

static void print_heading(void)
{
    const char *(*core_name)(void) = NULL;
    int (*threads)(void) = NULL;
    void *const symbols[] = {dlsym(RTLD_DEFAULT, "openblas_get_corename"),
                             dlsym(RTLD_DEFAULT, "openblas_get_num_threads")};
    memcpy(&core_name, &symbols[0], sizeof core_name);
    memcpy(&threads, &symbols[1], sizeof threads);
    printf("# kernel %s; ", slicot_lsq_kernel());
    if (core_name != NULL && threads != NULL)
        printf("OpenBLAS, core %s, %d thread(s)\n", core_name(), threads());
    else
        printf("reference BLAS\n");
    printf("%6s %6s %5s %5s %6s %9s", "m", "n", "rank", "nrhs", "lda", "condition");
    for (solver s = OURS; s < SOLVERS; s++)
        printf(" %10s", solver_names[s]);
    printf(" %7s %7s %5s\n", "GFlop/s", "speedup", "floor");
}

static bool run(char *line, const routines *slicot)
{
    ptrdiff_t size[5];
    for (int i = 0; i < 5; i++)
        size[i] = strtol(line, &line, 10);
    const ptrdiff_t m = size[0];
    const ptrdiff_t n = size[1];
    const ptrdiff_t nrhs = size[3];
    const ptrdiff_t words = 3 * smaller(m, n) + 70 * (n + nrhs + 1) + 8192;
    benchmark p = {.rank = size[2],
                   .a = top_rows(new_matrix(larger(m, size[4]), n), m),
                   .factors = top_rows(new_matrix(larger(m, size[4]), n), m),
                   .b = top_rows(new_matrix(larger(m, n), nrhs), m),
                   .x = new_matrix(larger(m, n), nrhs),
                   .jpvt = allocate(n, sizeof(integer)),
                   .ample = {allocate(words, sizeof(double)), words},
                   .slicot = *slicot,
                   .eigen = eigen_new(m, n, RCOND)};
    p.condition = strtod(line, &line);
    p.floor = strtod(line, &line);
    rng random = {1};
    if (p.condition > 0.0)
        fill_with_spectrum(&random, p.a, p.condition);
    else
        fill_with_rank(&random, p.a, p.rank);
    fill_gaussian(&random, p.b);

    double seconds[SOLVERS];
    const bool agree = solvers_agree(&p, seconds);
    measure(&p, seconds);
    print_row(&p, seconds);

    release_memory();
    eigen_free(p.eigen);
    return agree;
}

int main(void)
{
    routines slicot;
    if (!load_slicot(&slicot)) {
        fprintf(stderr, "libslicot.so.0 is not installed\n");
        return EXIT_FAILURE;
    }
    print_heading();
    bool agree = true;
    char line[200];
    while (fgets(line, sizeof line, stdin) != NULL)
        if (line[0] != '#' && line[0] != '\n')
            agree = run(line, &slicot) && agree;
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
