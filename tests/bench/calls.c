/* Times single routines beside a peer, on the calls listed on standard input, one a line:
 *     ROUTINE KIND M N RANK NRHS
 * ROUTINE is MB03OY, MB03OD_Q, MB03OD_N, MB02QD_N, MB02QD_P or MB02QY, whose peer is SLICOT's own,
 * or solve, whose peer is Eigen on fixed sizes. KIND is one of problems.h. Each call of a sample
 * has other data, so that the processor cannot learn its branches. Times are in nanoseconds. With
 * the argument "cold", code and data are driven out of the first two caches before each call. */
#include "clock.h"
#include "eigen_peer.h"
#include "problems.h"
#include "support/reference.h"
#include "support/routines.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define RCOND 1e-10

/* The problems of a sample fill at most half of a second-level cache. */
enum { POOL_WORDS = 32768, MOST_PROBLEMS = 2000, MOST_COLD_PROBLEMS = 30 };

typedef enum { OY, OD_Q, OD_N, QD_N, QD_P, QY, SOLVE, ROUTINES } routine;
static const char *const routine_names[ROUTINES] = {"MB03OY",   "MB03OD_Q", "MB03OD_N", "MB02QD_N",
                                                    "MB02QD_P", "MB02QY",   "solve"};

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

static bool is_cold;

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
        if (is_cold)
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

static bool fill(pool *p, const char *kind, ptrdiff_t rank, const routines *slicot)
{
    rng r = {1};
    p->input = new_arrays(p);
    p->used = new_arrays(p);
    for (ptrdiff_t k = 0; k < p->count; k++)
        if (!fill_problem(&r, kind, rank, block(p->input.a, 0, k * p->n, p->m, p->n)))
            return false;
    fill_gaussian(&r, top_rows(p->input.b, p->m));
    if (p->which == OD_N || p->which == QY) {
        call_all(p, OD_Q, slicot);
        copy_arrays(p, p->used, p->input);
    }
    return true;
}

/* The two take turns, and each keeps its best sample. False if they find other ranks. */
static bool measure(const pool *p, const routines *slicot, double best[2])
{
    ptrdiff_t ranks[2] = {0, 0};
    const double start = now();
    for (int turn = 0; turn < 8 || now() - start < 0.1; turn++) {
        const int side = turn % 2;
        best[side] = fmin(best[side], call_all(p, p->which, side == 0 ? &ours : slicot));
        for (ptrdiff_t k = 0; k < p->count && turn < 2; k++)
            ranks[side] += p->used.ranks[k];
    }
    return labs((long)(ranks[0] - ranks[1])) <= ranks[1] / 30 && isfinite(best[0] + best[1]);
}

static bool run(char *line, const routines *slicot)
{
    const char *const name = next_word(&line);
    const char *const kind = next_word(&line);
    pool p = {.m = (integer)next_number(&line), .n = (integer)next_number(&line)};
    const ptrdiff_t rank = next_number(&line);
    p.nrhs = (integer)next_number(&line);
    while (p.which < ROUTINES && strcmp(name, routine_names[p.which]) != 0)
        p.which++;
    p.rcond = strcmp(kind, "hessenberg") == 0 ? 0.0 : RCOND; /* its first column is huge */
    p.ldb = (integer)larger(p.m, p.n);
    p.ldwork = (integer)ample_work(p.m, p.n, p.nrhs);
    p.count = smaller(POOL_WORDS / ((ptrdiff_t)p.m * p.n + (ptrdiff_t)p.ldb * p.nrhs + 1) + 1,
                      is_cold ? MOST_COLD_PROBLEMS : MOST_PROBLEMS);
    p.tau = allocate(p.ldb, sizeof *p.tau);
    p.work = allocate(p.ldwork, sizeof *p.work);
    p.eigen = fixed_eigen(p.m, p.n);

    double best[2] = {HUGE_VAL, HUGE_VAL};
    const bool is_known =
        p.which < ROUTINES && (p.which != SOLVE || p.eigen != NULL) && fill(&p, kind, rank, slicot);
    const bool agree = is_known && measure(&p, slicot, best);
    if (agree)
        printf("%-8s %-13s %6d %6d %5td %5d %12.1f %12.1f %7.2f\n", name, kind, (int)p.m, (int)p.n,
               rank, (int)p.nrhs, 1e9 * best[0], 1e9 * best[1], best[1] / best[0]);
    else
        fprintf(stderr, "%s on %s, %d by %d: %s\n", name, kind, (int)p.m, (int)p.n,
                is_known ? "the ranks differ" : "there is no such call");
    release_memory();
    return agree;
}

int main(int count, char **words)
{
    is_cold = count > 1 && strcmp(words[1], "cold") == 0;
    printf("# kernel %s, engine %s\n", slicot_lsq_kernel(), slicot_lsq_engine());
    printf("%-8s %-13s %6s %6s %5s %5s %12s %12s %7s\n", "routine", "kind", "m", "n", "rank",
           "nrhs", "ours", "peer", "speedup");
    return run_lines(run);
}
