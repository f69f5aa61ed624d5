/* Calls SLICOT's larger routines on models made of equal parts, where pivots tie. Prints a line for
 * each call: SEED ROUTINE INFO, two orders, and a hash of every bit of the results. With a second
 * argument, MB03OY's TAU ends in one zero, as this library's does. */
#include "callers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool corrects_tau;
static bool has_met_bad_jpvt;

/* The linker's --wrap sends SLICOT's calls here. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void __real_mb03oy_(), __real_mb02qy_();
void __wrap_mb03oy_(const int *m, const int *n, double *a, const int *lda, const double *rcond,
                    const double *svlmax, int *rank, double *sval, int *jpvt, double *tau,
                    double *work, int *info)
{
    __real_mb03oy_(m, n, a, lda, rcond, svlmax, rank, sval, jpvt, tau, work, info);
    if (corrects_tau && *rank < *m && *rank < *n)
        tau[*rank] = 0.0;
}

void __wrap_mb02qy_(const int *m, const int *n, const int *nrhs, const int *rank, double *a,
                    const int *lda, const int *jpvt, double *b, const int *ldb, double *tau,
                    double *work, const int *words, int *info)
{
    for (int j = 0; j < *n; j++)
        has_met_bad_jpvt = has_met_bad_jpvt || jpvt[j] > *n;
    __real_mb02qy_(m, n, nrhs, rank, a, lda, jpvt, b, ldb, tau, work, words, info);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* FNV-1a */
static uint64_t hash_on(uint64_t hash, const void *data, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3U;
    return hash;
}

static void report(const char *routine, const model *s, int info, bool is_clear, int first,
                   int second)
{
    (void)is_clear;
    if (has_met_bad_jpvt) { /* a correction */
        printf("%d %s passes a JPVT out of range\n", seed, routine);
        return;
    }
    uint64_t hash = hash_on(hash_on(0xcbf29ce484222325U, out, sizeof out), counts, sizeof counts);
    if (s != NULL) {
        const double *const parts[] = {s->a, s->b, s->c, s->d, s->e};
        for (int k = 0; k < 5; k++)
            hash = hash_on(hash, parts[k], sizeof s->a);
    }
    printf("%d %s %d %d %d %016llx\n", seed, routine, info, first, second,
           (unsigned long long)hash);
}

/* Equal masses, springs and dampers in a row or a ring, pushed and watched at some masses. The
 * first case is a chain of four that is pushed at both ends. */
static model masses(void)
{
    const int count = seed == 0 ? 4 : 2 + below(7);
    const bool is_ring = seed > 0 && below(3) == 0;
    const double damping = seed == 0 ? 0.0 : 0.1 * below(3);
    model s = {.n = 2 * count,
               .m = seed == 0 ? 2 : 1 + below(4),
               .p = 1 + below(3),
               .tol = 1e-9,
               .is_clear = true};
    for (int i = 0; i < count; i++) {
        const int next = (i + 1) % count;
        s.a[i + (count + i) * LD] = 1.0;
        s.a[count + i + i * LD] = -2.0;
        s.a[count + i + (count + i) * LD] = -damping;
        if (next > 0 || is_ring)
            s.a[count + i + next * LD] = s.a[count + next + i * LD] = 1.0;
    }
    for (int j = 0; j < s.m; j++)
        s.b[count + (seed == 0 ? 3 * j : below(count)) + j * LD] = 1.0;
    for (int i = 0; i < s.p; i++)
        s.c[i + below(s.n) * LD] = 1.0;
    for (int i = 0; i < s.n; i++)
        s.e[i + i * LD] = i < count || seed % 2 == 0 ? 1.0 : below(2); /* some have no mass */
    return s;
}

static void clear_results(void)
{
    has_met_bad_jpvt = false;
    memset(out, 0, sizeof out);
    memset(counts, 0, sizeof counts);
    memset(dwork, 0, sizeof dwork); /* SLICOT's MB02QD reads what it finds there */
}

int main(int count, char **words)
{
    static void (*const callers[])(model) = {
        controllability_and_poles, normal_rank, zeros,          descriptor_zeros,
        minimal_realization,       staircase,   descriptor_form};
    const long cases = count > 1 ? strtol(words[1], NULL, 10) : 1;
    corrects_tau = count > 2;
    for (seed = 0; seed < cases; seed++) {
        start_case();
        const model s = masses();
        for (size_t k = 0; k < sizeof callers / sizeof *callers; k++) {
            clear_results();
            callers[k](s);
        }
        clear_results();
        if (seed % 2 == 1)
            identification(false, false, seed % 4 == 1 ? 0.0 : 0.01);
    }
    return EXIT_SUCCESS;
}
