/* Calls of SLICOT's larger routines on a small model. The program that includes this defines
 * report, which is called after each. */
#ifndef TESTS_CALLERS_H
#define TESTS_CALLERS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every array has the leading dimension LD, and room to spare. */
enum { LD = 24, WORDS = LD * LD, WORK = 200000, SAMPLES = 200, R_ORDER = 64 };

/* Fortran's routines, unprototyped as a legacy caller has them. */
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
void ab01nd_(), ab08md_(), ab08nd_(), ag08bd_(), ib01ad_(), ib01bd_(), sb01dd_(), tb01pd_(),
    tb01ud_(), tg01fd_();
#define LETTER ((size_t)1)

static const int ld = LD;
static const int ldwork = WORK;
static double dwork[WORK];
static int iwork[WORK];
static double out[6][WORDS];
static int counts[4][WORDS];
static int seed;
static uint64_t state;

static int below(int limit)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)((state >> 33) % (uint64_t)limit);
}

static void start_case(void)
{
    state = ((uint64_t)seed + 1) * 0x9e3779b97f4a7c15U;
    state *= state;
}

typedef struct {
    int n, m, p;
    double a[WORDS], b[WORDS], c[WORDS], d[WORDS], e[WORDS];
    double tol;
    bool is_clear; /* small integers, and a tolerance far above their rounding errors */
} model;

/* s is the transformed model, or null; the other results are in out and counts. */
static void report(const char *routine, const model *s, int info, bool is_clear, int first,
                   int second);

static double hostile_value(void)
{
    static const double values[] = {NAN, INFINITY, -INFINITY, 1e300, 1e-300};
    return values[below(5)];
}

/* The rest of a returned TAU is a correction. */
static void clear_unused_scalars(int used)
{
    for (int i = used; i < LD; i++)
        out[1][i] = 0.0;
}

static void controllability_and_poles(model s)
{
    int ncont = 0;
    int indcon = 0;
    int info = 0;
    ab01nd_("I", &s.n, &s.m, s.a, &ld, s.b, &ld, &ncont, &indcon, counts[0], out[0], &ld, out[1],
            &s.tol, iwork, dwork, &ldwork, &info, LETTER);
    clear_unused_scalars(ncont);
    report("AB01ND", &s, info, s.is_clear, ncont, indcon);
    if (ncont < s.n)
        return;
    int used = 0;
    for (int i = 0; i < WORDS; i++) {
        out[1][i] = -1.0 - i;
        out[3][i] = 1.0 / (2.0 + i);
    }
    out[1][0] = s.is_clear || below(2) == 0 ? out[1][0] : hostile_value();
    sb01dd_(&s.n, &s.m, &indcon, s.a, &ld, s.b, &ld, counts[0], out[1], out[2], out[0], &ld, out[3],
            &used, out[4], &ld, &s.tol, iwork, dwork, &ldwork, &info);
    /* Its INFO compares a condition with the tolerance. */
    report("SB01DD", &s, s.is_clear ? info : 0, s.is_clear, used, 0);
}

static void normal_rank(model s)
{
    int rank = 0;
    int info = 0;
    ab08md_("N", &s.n, &s.m, &s.p, s.a, &ld, s.b, &ld, s.c, &ld, s.d, &ld, &rank, &s.tol, iwork,
            dwork, &ldwork, &info, LETTER);
    report("AB08MD", &s, info, s.is_clear, rank, 0);
}

static void zeros(model s)
{
    int k[5] = {0};
    int info = 0;
    ab08nd_("N", &s.n, &s.m, &s.p, s.a, &ld, s.b, &ld, s.c, &ld, s.d, &ld, k, k + 1, k + 2, k + 3,
            k + 4, counts[0], counts[1], counts[2], out[0], &ld, out[1], &ld, &s.tol, iwork, dwork,
            &ldwork, &info, LETTER);
    report("AB08ND", &s, info, s.is_clear, k[0], k[1]);
}

static void descriptor_zeros(model s)
{
    int k[7] = {0};
    int info = 0;
    ag08bd_("N", &s.n, &s.n, &s.m, &s.p, s.a, &ld, s.e, &ld, s.b, &ld, s.c, &ld, s.d, &ld, k, k + 1,
            k + 2, k + 3, k + 4, k + 5, k + 6, counts[0], counts[1], counts[2], counts[3], &s.tol,
            iwork, dwork, &ldwork, &info, LETTER);
    report("AG08BD", &s, info, s.is_clear, k[0], k[1]);
}

static void minimal_realization(model s)
{
    int order = 0;
    int info = 0;
    tb01pd_("M", "N", &s.n, &s.m, &s.p, s.a, &ld, s.b, &ld, s.c, &ld, &order, &s.tol, iwork, dwork,
            &ldwork, &info, LETTER, LETTER);
    report("TB01PD", &s, info, s.is_clear, order, 0);
}

static void staircase(model s)
{
    int ncont = 0;
    int indcon = 0;
    int info = 0;
    tb01ud_("I", &s.n, &s.m, &s.p, s.a, &ld, s.b, &ld, s.c, &ld, &ncont, &indcon, counts[0], out[0],
            &ld, out[1], &s.tol, iwork, dwork, &ldwork, &info, LETTER);
    clear_unused_scalars(ncont);
    report("TB01UD", &s, info, s.is_clear, ncont, indcon);
}

static void descriptor_form(model s)
{
    int ranks[2] = {0};
    int info = 0;
    tg01fd_("I", "I", "T", &s.n, &s.n, &s.m, &s.p, s.a, &ld, s.e, &ld, s.b, &ld, s.c, &ld, out[0],
            &ld, out[1], &ld, ranks, ranks + 1, &s.tol, iwork, dwork, &ldwork, &info, LETTER,
            LETTER, LETTER);
    report("TG01FD", &s, info, s.is_clear, ranks[0], ranks[1]);
}

/* A plant of order 2 under a sine, a constant, nothing, a step or noise. */
static void simulate(int input, double *u, double *y)
{
    double x[2] = {1, 0};
    for (int t = 0; t < SAMPLES; t++) {
        const double inputs[] = {sin(t / 2.0), 1, 0, t >= 50, below(1000) / 500.0 - 1};
        const double first = x[0];
        u[t] = inputs[input];
        y[t] = first;
        x[0] = 0.5 * first + 0.3 * x[1] + u[t];
        x[1] = -0.3 * first + 0.8 * x[1] + u[t];
    }
}

/* The first case is MOESP and the combined method on the sine, for which IB01PD hands MB02QY the
 * start of a longer permutation. */
static void identification(bool is_first, bool may_spoil, double noise)
{
    static double u[SAMPLES];
    static double y[SAMPLES];
    static double r[R_ORDER * R_ORDER];
    simulate(is_first ? 0 : below(5), u, y);
    for (int t = 0; t < SAMPLES && noise > 0.0; t++)
        y[t] += noise * (below(1000) / 500.0 - 1);
    const bool is_spoiled = !is_first && may_spoil && below(6) == 0;
    if (is_spoiled)
        (below(2) == 0 ? u : y)[below(SAMPLES)] = hostile_value();
    const int one = 1;
    const int samples = SAMPLES;
    const int ldr = R_ORDER;
    const int nobr = is_first ? 5 : 3 + below(6);
    const int n = is_first ? 2 : 1 + below(nobr - 1);
    const bool is_moesp = is_first || below(2) == 0;
    const double zero = 0.0;
    int order = 0;
    int warning = 0;
    int info = 0;
    ib01ad_(is_moesp ? "M" : "N", is_first ? "Q" : &"QCF"[below(3)], "M", "O", "N", "N", &nobr,
            &one, &one, &samples, u, &samples, y, &samples, &order, r, &ldr, out[0], &zero,
            &(double){1e-6}, iwork, dwork, &ldwork, &warning, &info, LETTER, LETTER, LETTER, LETTER,
            LETTER, LETTER);
    report("IB01AD", NULL, info, false, 0, 0);
    if (info != 0)
        return;
    ib01bd_(is_first   ? "C"
            : is_moesp ? &"MC"[below(2)]
                       : "N",
            "A", "N", &nobr, &n, &one, &one, &samples, r, &ldr, out[0], &ld, out[1], &ld, out[2],
            &ld, out[3], &ld, out[4], &ld, out[4], &ld, out[4], &ld, out[5], &ld, &zero, iwork,
            dwork, &ldwork, counts[0], &warning, &info, LETTER, LETTER, LETTER);
    report("IB01BD", NULL, info, false, 0, 0);
}

#endif
