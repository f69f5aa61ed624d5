/* Usage: slicot_callers [STATES]
 * Times SLICOT's larger routines, which reach ours: on a large model, or three of them on models
 * with so many states, one input and one output. It is linked once with SLICOT alone and once with
 * this library in front. Prints each routine's name and best time in microseconds. */
#include "clock.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { STATES = 300, INPUTS = 20, OUTPUTS = 30, LD = 400, WORDS = LD * LD, WORK = 4000000 };
enum { CHANNELS = 4, BLOCK_ROWS = 20, ORDER = 12, SAMPLES = 5000, ROUNDS = 5, SMALL_MODELS = 300 };

/* Fortran's routines, unprototyped as a legacy caller has them. */
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
void ab01nd_(), ab08nd_(), ag08bd_(), ib01ad_(), ib01bd_(), tb01pd_(), tg01fd_();
#define LETTER ((size_t)1)

static int n = STATES;
static int m = INPUTS;
static int p = OUTPUTS;
static int ld = LD;
static const int ldwork = WORK;
static const double tol = 1e-9;
static double a[WORDS], b[WORDS], c[WORDS], d[WORDS], e[WORDS], out[3][WORDS], dwork[WORK];
static int k[7], counts[4][WORDS], iwork[WORDS], info;

/* Uniform entries; E's last fifth is zero. */
static void make_model(uint64_t seed)
{
    double *const arrays[] = {a, b, c, d, e};
    uint64_t state = seed;
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        for (int j = 0; j < ld * ld; j++) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            arrays[i][j] = (double)(state >> 11) * 0x1p-52 - 1.0;
        }
    }
    for (int j = 4 * n / 5 * ld; j < ld * ld; j++)
        e[j] = 0.0;
}

static void controllability(void)
{
    ab01nd_("I", &n, &m, a, &ld, b, &ld, k, k + 1, counts[0], out[0], &ld, out[1], &tol, iwork,
            dwork, &ldwork, &info, LETTER);
}

static void zeros(void)
{
    ab08nd_("N", &n, &m, &p, a, &ld, b, &ld, c, &ld, d, &ld, k, k + 1, k + 2, k + 3, k + 4,
            counts[0], counts[1], counts[2], out[0], &ld, out[1], &ld, &tol, iwork, dwork, &ldwork,
            &info, LETTER);
}

static void descriptor_zeros(void)
{
    ag08bd_("N", &n, &n, &m, &p, a, &ld, e, &ld, b, &ld, c, &ld, d, &ld, k, k + 1, k + 2, k + 3,
            k + 4, k + 5, k + 6, counts[0], counts[1], counts[2], counts[3], &tol, iwork, dwork,
            &ldwork, &info, LETTER);
}

static void minimal_realization(void)
{
    tb01pd_("M", "N", &n, &m, &p, a, &ld, b, &ld, c, &ld, k, &tol, iwork, dwork, &ldwork, &info,
            LETTER, LETTER);
}

static void descriptor_form(void)
{
    tg01fd_("I", "I", "T", &n, &n, &m, &p, a, &ld, e, &ld, b, &ld, c, &ld, out[0], &ld, out[1], &ld,
            k, k + 1, &tol, iwork, dwork, &ldwork, &info, LETTER, LETTER, LETTER);
}

/* a holds the inputs, and b the noise that becomes the outputs of first-order plants. */
static void identification(void)
{
    const int channels = CHANNELS;
    const int samples = SAMPLES;
    const int block_rows = BLOCK_ROWS;
    const double zero = 0.0;
    for (int t = 1; t < CHANNELS * SAMPLES; t++)
        b[t] = 0.8 * b[t - 1] + a[t - 1] + 0.01 * b[t];
    ib01ad_("N", "C", "N", "O", "N", "N", &block_rows, &channels, &channels, &samples, a, &samples,
            b, &samples, k, c, &ld, out[0], &zero, &tol, iwork, dwork, &ldwork, k + 1, &info,
            LETTER, LETTER, LETTER, LETTER, LETTER, LETTER);
    if (info == 0)
        ib01bd_("N", "A", "N", &block_rows, &(int){ORDER}, &channels, &channels, &samples, c, &ld,
                out[0], &ld, out[1], &ld, d, &ld, e, &ld, out[2], &ld, out[2], &ld, out[2], &ld,
                out[2], &ld, &zero, iwork, dwork, &ldwork, counts[0], k + 1, &info, LETTER, LETTER,
                LETTER);
}

/* In seconds a call, each with another model. */
static double mean_time(void (*call)(void), int models)
{
    double sum = 0.0;
    for (int model = 1; model <= models && info == 0; model++) {
        make_model((uint64_t)model);
        const double start = now();
        call();
        sum += now() - start;
    }
    return sum / models;
}

int main(int count, char **words)
{
    static const struct {
        const char *name;
        void (*call)(void);
    } routines[] = {{"AB01ND", controllability},     {"AB08ND", zeros},
                    {"TB01PD", minimal_realization}, {"AG08BD", descriptor_zeros},
                    {"IB01AD+BD", identification},   {"TG01FD", descriptor_form}};
    const bool is_small = count > 1;
    if (is_small) {
        n = (int)strtol(words[1], NULL, 10);
        m = p = 1;
        ld = n + 1;
    }
    if (n < 1 || n > STATES) {
        fprintf(stderr, "STATES must be from 1 to %d\n", STATES);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < (is_small ? 3 : sizeof routines / sizeof *routines); i++) {
        double best = HUGE_VAL;
        for (int round = 0; round < ROUNDS; round++)
            best = fmin(best, mean_time(routines[i].call, is_small ? SMALL_MODELS : 1));
        if (info != 0) {
            fprintf(stderr, "%s returned INFO = %d\n", routines[i].name, info);
            return EXIT_FAILURE;
        }
        printf("%s/%d %.3f\n", routines[i].name, n, 1e6 * best);
    }
}
