/* Times, on one thread, the part of a solve that threads cannot share. From each shared loop's time
 * and the threads that it would get, it also models the speed-up on many cores. */
#include "clock.h"
#include "support/random.h"
#include "threads/team.h"

#include <math.h>
#include <slicot_lsq.h>
#include <stdio.h>
#include <stdlib.h>

enum { MODELS = 2, ROUNDS = 5 };
static const double cores[MODELS] = {8, 32};

typedef struct {
    double total;
    double shared;
    double saved[MODELS];
} timing;

static timing running;

void real_share_loop(thread_team *t,
                     const shared_loop *loop) __asm__("__real_slicot_lsq_share_loop");
void timed_share_loop(thread_team *t,
                      const shared_loop *loop) __asm__("__wrap_slicot_lsq_share_loop");

void timed_share_loop(thread_team *t, const shared_loop *loop)
{
    thread_team copy = *t;
    const double threads = (double)threads_repaid(&copy, loop);
    const double start = now();
    real_share_loop(t, loop);
    const double seconds = now() - start;
    running.shared += threads > 1.0 ? seconds : 0.0;
    for (int i = 0; i < MODELS; i++)
        running.saved[i] += seconds - seconds / fmin(threads, cores[i]);
}

static void print_row(slicot_lsq_int m, slicot_lsq_int n)
{
    const matrix a = new_matrix(m, n);
    const matrix b = new_matrix(m, 1);
    timing best = {.total = HUGE_VAL};
    for (int round = 0; round < ROUNDS; round++) {
        rng r = {1};
        fill_gaussian(&r, a);
        fill_gaussian(&r, b);
        running = (timing){0};
        const double start = now();
        if (slicot_lsq_solve(m, n, 1, a.data, m, b.data, m, 1e-10, NULL, NULL) != 0)
            abort();
        running.total = now() - start;
        best = running.total < best.total ? running : best;
    }
    printf("%7d %6d %12.1f", (int)m, (int)n, 100.0 * (1.0 - best.shared / best.total));
    for (int i = 0; i < MODELS; i++)
        printf(" %12.1f", best.total / (best.total - best.saved[i]));
    printf("\n");
    release_memory();
}

int main(void)
{
    slicot_lsq_set_threads(1);
    printf("%7s %6s %12s %12s %12s\n", "m", "n", "serial_%", "modelled_8", "modelled_32");
    print_row(2000, 2000);
    print_row(4000, 4000);
    print_row(100000, 200);
}
