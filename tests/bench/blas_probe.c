#include "blas_probe.h"

#include "clock.h"
#include "support/random.h"
#include "support/reference.h"

#include <math.h>
#include <stdio.h>

/* Null on another BLAS. */
const char *openblas_get_corename(void) __attribute__((weak));
int openblas_get_num_threads(void) __attribute__((weak));
void openblas_set_num_threads(int count) __attribute__((weak));

static int blas_threads(void)
{
    return openblas_get_num_threads != NULL ? openblas_get_num_threads() : 1;
}

static double time_dgemm(matrix a, matrix c)
{
    const integer n = (integer)a.rows;
    const double start = now();
    dgemm_("N", "N", &n, &n, &n, &(double){1.0}, a.data, &n, a.data, &n, &(double){0.0}, c.data, &n,
           1, 1);
    return now() - start;
}

static double dgemm_gain(int threads)
{
    const matrix a = gaussian(&(rng){1}, 1500, 1500);
    const matrix c = new_matrix(a.rows, a.cols);
    double best[2] = {HUGE_VAL, HUGE_VAL};
    for (int turn = 0; turn < 16; turn++) {
        openblas_set_num_threads(turn % 2 == 0 ? 1 : threads);
        best[turn % 2] = fmin(best[turn % 2], time_dgemm(a, c));
    }
    release_memory();
    return best[0] / best[1];
}

double dgemm_rate(void)
{
    static double rate;
    static double next_due;
    if (openblas_get_corename == NULL)
        return NAN;
    if (now() < next_due)
        return rate;
    next_due = now() + 3.0;
    const matrix a = gaussian(&(rng){1}, 1000, 1000);
    const matrix c = new_matrix(a.rows, a.cols);
    for (int turn = 0; turn < 3; turn++)
        rate = fmax(rate, 2.0 * pow((double)a.rows, 3) / time_dgemm(a, c));
    return rate;
}

void describe_blas(void)
{
    if (openblas_get_corename == NULL)
        printf("reference BLAS");
    else
        printf("OpenBLAS, core %s, %d thread(s)", openblas_get_corename(), blas_threads());
    if (blas_threads() > 1)
        printf(", from which DGEMM gains %.2f", dgemm_gain(blas_threads()));
    printf("\n");
}

bool let_blas_threads_rest(void)
{
    for (const double start = now(); blas_threads() > 1 && now() - start < 0.15;)
        ;
    return blas_threads() > 1;
}
