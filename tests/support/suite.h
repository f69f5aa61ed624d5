/* cmocka, and what every test program adds to it. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include "support/families.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

/* The exit status that CTest reports as a skip. */
enum { SKIPPED = 77 };

#ifdef __clang_analyzer__
/* cmocka does not tell the analyzer that a failed assertion ends the test. */
#include <stdlib.h>
#undef fail_msg
#define fail_msg(...) (print_error(__VA_ARGS__), abort())
#endif

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_teardown(name, end_case)
int end_case(void **state);

/* Runs a statement with *mode set to each INIPER. */
#define FOR_EACH_MODE(mode) for (const char *(mode) = "NP"; *(mode) != '\0'; (mode)++)

/* Fails on a NaN too. */
#define assert_at_most(value, bound)                                                               \
    assert_at_most_at((long double)(value), (long double)(bound), #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_at_most(fabsl((long double)(value) - (long double)(expected)), tolerance)
#define assert_relatively_near(value, expected, tolerance)                                         \
    assert_near(value, expected, (tolerance)*fabs(expected))
void assert_at_most_at(long double value, long double bound, const char *text, const char *file,
                       int line);

/* Runs check on count generators, each with a seed of its own that a failure reports.
 * SLICOT_LSQ_TEST_EFFORT multiplies the count; SLICOT_LSQ_TEST_SEED runs that seed alone. */
void for_each_seed(long count, void (*check)(rng *r));

/* SLICOT_LSQ_TEST_EFFORT, or 1. */
double effort(void);

/* For costly cases in a fixed list: with an effort under 1, true for only that share of them. At
 * one half, the portable kernel takes the cases that the others leave. */
bool is_sampled(void);

/* Whether MB02QD with P, MB03OD and MB02QY run on the tuned engine. */
bool is_all_tuned(void);
/* Whether MB02QD with N and MB03OY run on the LAPACK engine. */
bool is_all_lapack(void);
/* Whether MB02QD with this INIPER runs on the tuned engine. */
bool is_tuned(char iniper);

/* A matrix from its entries, row by row. */
matrix by_rows(ptrdiff_t rows, ptrdiff_t cols, const double *entries);
/* The example in SLICOT's manual, with A and B times scale. */
problem published_example(double scale);

#endif
