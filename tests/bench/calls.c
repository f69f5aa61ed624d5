/* Usage: calls [MODE]
 * Times single routines beside a peer, on the calls listed on standard input, one a line:
 *     ROUTINE KIND M N RANK NRHS [INITIAL [SEED]]
 * ROUTINE is MB03OY, MB03OD_Q, MB03OD_N, MB02QD_N, MB02QD_P or MB02QY, whose peer is SLICOT's own,
 * or solve, whose peer is Eigen on fixed sizes. KIND is one of problems.h. JPVT marks the last
 * INITIAL columns. BENCH_EARLIER may name a shared build of another commit, as a second peer.
 * Each call of a sample has other data, so that the processor cannot learn its branches. Times are
 * in nanoseconds. The modes:
 *     warm     the default
 *     cold     drives code and data out of the first two caches before each call
 *     recheck  for a search: leaves out A = 0, and lets the ranks differ
 *     glance   the same, with the fewest samples
 *     loop     only our routine, for some seconds, for a profiler
 *     kinds    lists the kinds instead */
#include "support/calls.h"
#include "clock.h"
#include "earlier.h"
#include "eigen_peer.h"
#include "lines.h"
#include "problems.h"
#include "support/reference.h"
#include "support/routines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RCOND 1e-10

/* The problems of a sample fill at most half of a second-level cache. */
enum { POOL_WORDS = 32768, MOST_PROBLEMS = 2000, MOST_COLD_PROBLEMS = 30 };

typedef enum { OY, OD_Q, OD_N, QD_N, QD_P, QY, SOLVE, ROUTINES } routine;
static const char *const routine_names[ROUTINES] = {"MB03OY",   "MB03OD_Q", "MB03OD_N", "MB02QD_N",
                                                    "MB02QD_P", "MB02QY",   "solve"};

typedef enum { OURS, PEER, EARLIER, SIDES } side;

typedef struct {
    const char *name;
    double least_seconds;
    int least_rounds;
    bool is_cold;
    bool is_search;
    bool is_alone;
} timing_mode;

static const timing_mode modes[] = {
    {"warm", 0.1, 4, .is_cold = false},      {"cold", 0.1, 4, .is_cold = true},
    {"recheck", 0.03, 4, .is_search = true}, {"glance", 0.002, 2, .is_search = true},
    {"loop", 5.0, 1, .is_alone = true},      {.name = NULL}};

static const timing_mode *mode = modes;
static routines earlier;

/* The arguments that a call changes: problem k is the k-th group of columns of each. */
typedef struct {
    matrix a;
    matrix b;
    integer *jpvt;
    integer *ranks;
} arrays;

typedef struct {
    routine which;
    integer m, n, nrhs, ldb, ldwork;
    ptrdiff_t rank, initial, seed;
    double rcond;
    ptrdiff_t count;
    arrays input;
    arrays used;
    double *tau;
    double *work;
    fixed_eigen_solver *eigen;
} pool;

static arrays new_arrays(const pool *p)
{
    return (arrays){new_matrix(p->m, p->n * p->count), new_matrix(p->ldb, p->nrhs * p->count),
                    allocate(p->n * p->count, sizeof(integer)),
                    allocate(p->count, sizeof(integer))};
}

static void copy_arrays(const pool *p, arrays from, arrays to)
{
    copy_matrix(from.a, to.a);
    copy_matrix(from.b, to.b);
    memcpy(to.jpvt, from.jpvt, (size_t)(p->n * p->count) * sizeof *to.jpvt);
    memcpy(to.ranks, from.ranks, (size_t)p->count * sizeof *to.ranks);
}

/* Returns the seconds that it took. */
static double chill(void)
{
    enum { BYTES = 8 << 20, LINE_BYTES = 64 };
    static volatile char other_data[BYTES];
    const double start = now();
    for (size_t i = 0; i < BYTES; i += LINE_BYTES)
        other_data[i]++;
    return now() - start;
}

/* Returns the seconds for one call. */
static double call_all(const pool *p, routine which, const routines *with)
{
    const double rcond = p->rcond;
    const double svlmax = 0.0;
    double sval[3];
    integer info = 0;
    copy_arrays(p, p->input, p->used);
    double start = now();
    for (ptrdiff_t k = 0; k < p->count; k++) {
        if (mode->is_cold)
            start += chill();
        double *const a = p->used.a.data + k * p->m * p->n;
        double *const b = p->used.b.data + k * p->ldb * p->nrhs;
        integer *const jpvt = p->used.jpvt + k * p->n;
        integer *const rank = p->used.ranks + k;
        if (which == OY)
            with->oy(&p->m, &p->n, a, &p->m, &rcond, &svlmax, rank, sval, jpvt, p->tau, p->work,
                     &info);
        else if (which == OD_Q || which == OD_N)
            with->od(which == OD_Q ? "Q" : "N", &p->m, &p->n, a, &p->m, jpvt, &rcond, &svlmax,
                     p->tau, rank, sval, p->work, &p->ldwork, &info, 1);
        else if (which == QD_N || which == QD_P)
            with->qd("L", which == QD_P ? "P" : "N", &p->m, &p->n, &p->nrhs, &rcond, &svlmax, a,
                     &p->m, b, &p->ldb, NULL, jpvt, rank, sval, p->work, &p->ldwork, &info, 1, 1);
        else if (which == QY)
            with->qy(&p->m, &p->n, &p->nrhs, rank, a, &p->m, jpvt, b, &p->ldb, p->tau, p->work,
                     &p->ldwork, &info);
        else if (with == &ours)
            info = slicot_lsq_solve(p->m, p->n, 1, a, p->m, b, p->ldb, rcond, rank, NULL);
        else
            *rank = (integer)p->eigen(a, b, rcond);
    }
    return info == 0 ? (now() - start) / (double)p->count : NAN;
}

static bool fill(pool *p, const char *kind, const routines *slicot)
{
    rng r = {(uint64_t)p->seed + 1};
    p->input = new_arrays(p);
    p->used = new_arrays(p);
    for (ptrdiff_t k = 0; k < p->count; k++)
        if (!fill_problem(&r, kind, p->rank, block(p->input.a, 0, k * p->n, p->m, p->n)))
            return false;
    fill_gaussian(&r, top_rows(p->input.b, p->m));
    for (ptrdiff_t j = 0; j < p->n * p->count; j++)
        p->input.jpvt[j] = j % p->n >= p->n - p->initial;
    if (p->which == OD_N || p->which == QY) {
        call_all(p, OD_Q, slicot);
        copy_arrays(p, p->used, p->input);
    }
    return true;
}

/* The sides take turns, and each keeps its best sample, or NaN if it has none. False if we and the
 * peer find other ranks. */
static bool measure(const pool *p, const routines *slicot, double best[SIDES])
{
    const routines *const sides[SIDES] = {&ours, slicot, &earlier};
    const bool has_earlier = earlier.qd != NULL && p->which != SOLVE;
    const int compared = has_earlier ? SIDES : EARLIER;
    const int count = mode->is_alone ? 1 : compared;
    ptrdiff_t ranks[SIDES] = {0};
    const double start = now();
    for (int round = 0; round < mode->least_rounds || now() - start < mode->least_seconds;
         round++) {
        for (int turn = 0; turn < count; turn++) {
            /* Of three, each follows both of the others. */
            const int s = count == SIDES && round % 2 == 1 ? (count - turn) % count : turn;
            best[s] = fmin(best[s], call_all(p, p->which, sides[s]));
            for (ptrdiff_t k = 0; k < p->count && round == 0; k++)
                ranks[s] += p->used.ranks[k];
        }
    }
    return mode->is_alone || labs((long)(ranks[OURS] - ranks[PEER])) <= ranks[PEER] / 30;
}

/* Prints a row. Returns what went wrong, or null. */
static const char *compare(const pool *p, const char *kind, const routines *slicot)
{
    if (mode->is_search && largest_magnitude(p->input.a) == 0.0)
        return NULL;
    double best[SIDES] = {NAN, NAN, NAN};
    const bool agree = measure(p, slicot, best);
    if (isnan(best[OURS]) || (isnan(best[PEER]) && !mode->is_alone))
        return "INFO is not 0";
    printf("%-8s %-16s %7d %7d %5td %5d %7td %5td", routine_names[p->which], kind, (int)p->m,
           (int)p->n, p->rank, (int)p->nrhs, p->initial, p->seed);
    printf(" %12.1f %12.1f %6s %7.3f %7.3f\n", 1e9 * best[OURS], 1e9 * best[PEER],
           agree ? "same" : "differ", best[EARLIER] / best[OURS], best[PEER] / best[OURS]);
    return agree || mode->is_search ? NULL : "the ranks differ";
}

static bool run(char *line, const routines *slicot)
{
    const char *const name = next_word(&line);
    const char *const kind = next_word(&line);
    pool p = {.m = (integer)next_number(&line)};
    p.n = (integer)next_number(&line);
    p.rank = next_number(&line);
    p.nrhs = (integer)next_number(&line);
    p.initial = next_number(&line);
    p.seed = next_number(&line);
    while (p.which < ROUTINES && strcmp(name, routine_names[p.which]) != 0)
        p.which++;
    p.rcond = strcmp(kind, "hessenberg") == 0 ? 0.0 : RCOND; /* its first column is huge */
    p.ldb = (integer)larger(p.m, p.n);
    p.ldwork = (integer)ample_work(p.m, p.n, p.nrhs);
    p.count = smaller(POOL_WORDS / ((ptrdiff_t)p.m * p.n + (ptrdiff_t)p.ldb * p.nrhs + 1) + 1,
                      mode->is_cold ? MOST_COLD_PROBLEMS : MOST_PROBLEMS);
    p.tau = allocate(p.ldb, sizeof *p.tau);
    p.work = allocate(p.ldwork, sizeof *p.work);
    p.eigen = fixed_eigen(p.m, p.n);

    const bool is_known = p.which < ROUTINES && p.m > 0 && p.n > 0 &&
                          (p.which != SOLVE || p.eigen != NULL) && fill(&p, kind, slicot);
    const char *const fault = is_known ? compare(&p, kind, slicot) : "there is no such call";
    if (fault != NULL)
        fprintf(stderr, "%s on %s, %d by %d: %s\n", name, kind, (int)p.m, (int)p.n, fault);
    release_memory();
    return fault == NULL;
}

int main(int count, char **words)
{
    if (count > 1 && strcmp(words[1], "kinds") == 0) {
        print_kinds();
        return EXIT_SUCCESS;
    }
    while (count > 1 && mode->name != NULL && strcmp(words[1], mode->name) != 0)
        mode++;
    if (mode->name == NULL) {
        fprintf(stderr, "there is no mode %s\n", words[1]);
        return EXIT_FAILURE;
    }
    load_earlier(&earlier);
    printf("# kernel %s, engine %s\n", slicot_lsq_kernel(), slicot_lsq_engine());
    printf("%-8s %-16s %7s %7s %5s %5s %7s %5s %12s %12s %6s %7s %7s\n", "routine", "kind", "m",
           "n", "rank", "nrhs", "initial", "seed", "ours", "peer", "ranks", "gain", "speedup");
    return run_lines(run);
}
