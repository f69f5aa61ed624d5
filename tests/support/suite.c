#include "support/suite.h"

#include "support/spies.h"

#include <stdlib.h>

static long running_seed = -1;
/* The largest value over its bound in this case, from the thread that runs it. */
static _Thread_local long double worst_share;

int end_case(void **state)
{
    (void)state;
    if (running_seed >= 0)
        print_error("repeat this with SLICOT_LSQ_TEST_SEED=%ld\n", running_seed);
    if (worst_share > 0)
        print_message("at worst %.2g of a bound\n", (double)worst_share);
    worst_share = 0;
    running_seed = -1;
    heap = (heap_record){0};
    release_memory();
    return 0;
}

void assert_at_most_at(long double value, long double bound, const char *text, const char *file,
                       int line)
{
    if (!(value <= bound))
        fail_msg("%s:%d: %s is %Lg, above %Lg", file, line, text, value, bound);
    if (value > 0 && isfinite(bound) && value / bound > worst_share)
        worst_share = value / bound;
}

static double setting(const char *name, double fallback)
{
    const char *const text = getenv(name);
    return text != NULL ? strtod(text, NULL) : fallback;
}

double effort(void)
{
    return setting("SLICOT_LSQ_TEST_EFFORT", 1.0);
}

/* Steps of the golden ratio fall in time with no loop over the cases. */
bool is_sampled(void)
{
    static long count = 0;
    const double start = strcmp(slicot_lsq_kernel(), "generic") == 0 ? 0.5 : 0.0;
    return fmod(start + 0.6180339887498949 * (double)count++, 1.0) < effort();
}

void for_each_seed(long count, void (*check)(rng *r))
{
    const long only = (long)setting("SLICOT_LSQ_TEST_SEED", -1);
    const long end = only >= 0 ? only + 1 : lround(ceil((double)count * effort()));
    assert_true(end > 0);
    for (running_seed = only >= 0 ? only : 0; running_seed < end; running_seed++) {
        /* Squaring keeps the streams of neighbouring seeds from running in step. */
        const uint64_t spread = ((uint64_t)running_seed + 1) * 0x9e3779b97f4a7c15U;
        rng r = {spread * spread + (spread >> 29)};
        check(&r);
        release_memory();
    }
    running_seed = -1;
}

bool is_all_tuned(void)
{
    return strcmp(slicot_lsq_engine(), "tuned") == 0;
}

bool is_all_lapack(void)
{
    return strcmp(slicot_lsq_engine(), "lapack") == 0;
}

bool is_tuned(char iniper)
{
    return iniper == 'P' ? is_all_tuned() : !is_all_lapack();
}

matrix by_rows(ptrdiff_t rows, ptrdiff_t cols, const double *entries)
{
    const matrix a = new_matrix(rows, cols);
    for (ptrdiff_t k = 0; k < rows * cols; k++)
        *entry(a, k / cols, k % cols) = entries[k];
    return a;
}

problem published_example(double scale)
{
    static const double a[] = {2, 2, -3, 3, 3, -1, 4, 4, -5, -1, -1, -2};
    static const double b[] = {1, 0, 0, 0, 0, 0, 0, 1};
    return (problem){
        .a = times(by_rows(4, 3, a), scale), .b = times(by_rows(4, 2, b), scale), .rcond = 2.3e-16};
}
