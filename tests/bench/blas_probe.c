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

static double dgemm_gain(int threads)
{
    const integer n = 1500;
    const matrix a = gaussian(&(rng){1}, n, n);
    const matrix c = new_matrix(n, n);
    double best[2] = {HUGE_VAL, HUGE_VAL};
    for (int turn = 0; turn < 16; turn++) {
        openblas_set_num_threads(turn % 2 == 0 ? 1 : threads);
        const double start = now();
        dgemm_("N", "N", &n, &n, &n, &(double){1.0}, a.data, &n, a.data, &n, &(double){0.0}, c.data,
               &n, 1, 1);
        best[turn % 2] = fmin(best[turn % 2], now() - start);
    }
    release_memory();
    return best[0] / best[1];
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
