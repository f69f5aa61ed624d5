/* NaN, infinities, subnormals and values near overflow, anywhere in A, B and Y. */
#include "support/checks.h"
#include "support/solution_errors.h"
#include "support/spies.h"

#include <float.h>

static const double hostile[] = {NAN,          INFINITY,     -INFINITY, DBL_MAX, -DBL_MAX / 2,
                                 DBL_TRUE_MIN, -DBL_MIN / 3, DBL_MIN,   0x1p512, -0.0};
enum { NOT_FINITE = 3, HOSTILE = sizeof hostile / sizeof *hostile };

static void sprinkle(rng *r, matrix a, ptrdiff_t first_value, ptrdiff_t last_value)
{
    const ptrdiff_t count = one_in(r, 4) ? a.rows * a.cols : random_between(r, 1, 3);
    for (ptrdiff_t k = 0; k < count && a.rows * a.cols > 0; k++)
        *entry(a, random_between(r, 0, a.rows - 1), random_between(r, 0, a.cols - 1)) =
            hostile[random_between(r, first_value, last_value)];
}

static void check_in_range(const result *r, integer info)
{
    assert_int_equal(r->info, info);
    assert_in_range(r->rank, 0, smaller(r->a.rows, r->a.cols));
    check_permutation(r->jpvt, r->a.cols);
}

static ptrdiff_t random_order(rng *r)
{
    return one_in(r, 60) ? 500 : one_in(r, 3) ? 70 : 10;
}

static void check_survival(rng *r)
{
    problem p = random_problem(r, random_order(r), FAMILIES);
    const matrix y = gaussian(r, p.a.cols, p.b.cols);
    p.y = one_in(r, 2) ? y.data : NULL;
    p.rcond = one_in(r, 3) ? 0.0 : p.rcond;
    p.svlmax = one_in(r, 20) ? INFINITY : p.svlmax;
    p.svlmax = one_in(r, 20) ? NAN : p.svlmax;
    sprinkle(r, p.a, one_in(r, 2) ? 0 : NOT_FINITE, HOSTILE - 1);
    sprinkle(r, p.b, 0, HOSTILE - 1);
    sprinkle(r, y, 0, HOSTILE - 1);

    const bool is_finite = isfinite(norm(p.a));
    FOR_EACH_MODE (mode) {
        const result solved = call_mb02qd(&ours, *mode, &p);
        check_in_range(&solved, isnan(p.svlmax) ? -7 : is_finite ? 0 : -8);
        if (solved.info != 0) {
            check_same_bits(solved.a, p.a);
            check_same_bits(top_rows(solved.b, p.b.rows), p.b);
        }
    }
    const result truncated = call_mb03oy(&ours, &p);
    check_in_range(&truncated, 0);
    result full = call_mb03od(&ours, 'Q', &p);
    check_in_range(&full, 0);
    assert_in_range(call_mb03od(&ours, 'N', &p).rank, 0, smaller(p.a.rows, p.a.cols));
    full.rank = (integer)random_between(r, 0, smaller(p.a.rows, p.a.cols));
    const result solved = call_mb02qy(&ours, &full, &p);
    check_in_range(&solved, 0);
    assert_int_equal(take_xerbla_record().calls, 0);
}

TEST(every_routine_stays_in_bounds_and_ends)
{
    for_each_seed(1200, check_survival);
}

/* Their norms become NaNs while they wait, between columns that are active. */
TEST(so_it_does_where_waiting_columns_are_infinite)
{
    rng r = {1};
    for (ptrdiff_t cols = 40; cols < 60; cols++) {
        const problem p = {.a = gaussian(&r, 2000, cols), .initial = first_columns(32, cols)};
        *entry(p.a, 100, cols - 2) = *entry(p.a, 100, cols - 3) = INFINITY;
        const result full = call_mb03od(&ours, 'Q', &p);
        check_in_range(&full, 0);
        release_memory();
    }
}

TEST(an_infinite_first_column_is_the_last_that_counts)
{
    const problem p = {.a = by_rows(2, 2, (const double[]){INFINITY, 1, 0, 1}), .rcond = 1e-10};
    const result r = call_mb03od(&ours, 'N', &p);
    assert_int_equal(r.rank, 1);
    assert_true(isinf(r.sval[0]));
}

static void check_isolation(rng *r)
{
    problem p = random_problem(r, random_order(r), ORDINARY_FAMILIES);
    p.b = gaussian(r, p.a.rows, p.b.cols + 2);
    p.y = NULL;
    const ptrdiff_t bad = random_between(r, 0, p.b.cols - 1);
    problem spoiled = p;
    spoiled.b = duplicate(p.b);
    sprinkle(r, block(spoiled.b, 0, bad, p.b.rows, 1), 0, NOT_FINITE - 1);
    FOR_EACH_MODE (mode) {
        const result clean = call_mb02qd(&ours, *mode, &p);
        const result dirty = call_mb02qd(&ours, *mode, &spoiled);
        assert_int_equal(dirty.info, 0);
        for (ptrdiff_t j = 0; j < p.b.cols; j++)
            if (j != bad)
                assert_at_most(distance(block(dirty.x, 0, j, p.a.cols, 1), trailing(clean.x, 0, j)),
                               0);
    }
}

TEST(a_bad_column_of_b_does_not_touch_the_others)
{
    for_each_seed(300, check_isolation);
}

/* Small integers stay exact at both ends of the range, so X must not change. */
static void check_ends_of_range(rng *r)
{
    const ptrdiff_t m = random_between(r, 1, 40);
    const problem p = {.a = family_member(r, SPARSE_INTEGERS, m, random_between(r, 1, 40)),
                       .b = family_member(r, SPARSE_INTEGERS, m, 2),
                       .rcond = 1e-10};
    const double factor = one_in(r, 2) ? DBL_TRUE_MIN : 0x1p1022;
    const problem scaled = {.a = times(p.a, factor), .b = times(p.b, factor), .rcond = p.rcond};
    FOR_EACH_MODE (mode) {
        const result expected = call_mb02qd(&ours, *mode, &p);
        const result solved = call_mb02qd(&ours, *mode, &scaled);
        assert_int_equal(solved.rank, expected.rank);
        assert_at_most(distance(solved.x, expected.x), 1e-9 * (1 + norm(expected.x)));
    }
}

TEST(subnormal_and_nearly_overflowing_problems_are_solved)
{
    for_each_seed(200, check_ends_of_range);
}

static void check_scaled_factors(const result *large, const result *small, double factor)
{
    assert_int_equal(large->rank, small->rank);
    for (int k = 0; k < 3; k++)
        assert_relatively_near(large->sval[k], small->sval[k] * factor, 1e-9);
    for (ptrdiff_t j = 0; j < large->a.cols; j++) {
        assert_int_equal(large->jpvt[j], small->jpvt[j]);
        const ptrdiff_t rows = smaller(j + 1, large->a.rows);
        const matrix expected = times(block(small->a, 0, j, rows, 1), factor);
        assert_at_most(distance(block(large->a, 0, j, rows, 1), expected), 1e-9 * norm(expected));
    }
}

/* A weight is up to twice its column's norm, and so may overflow where R does not. A small entry
 * forbids scaling the matrix far down. */
static void check_norms_near_overflow(rng *r)
{
    const ptrdiff_t rows = random_between(r, 2, one_in(r, 2) ? 4 : 40);
    const ptrdiff_t cols = random_between(r, 2, one_in(r, 2) ? 6 : 300);
    const problem p = {.a = times(gaussian(r, rows, cols), 1e305), .rcond = 1e-12};
    *entry(p.a, 0, 0) = 0.6 * DBL_MAX;
    *entry(p.a, 0, 1) = 0.55 * DBL_MAX;
    if (one_in(r, 2))
        *entry(p.a, rows - 1, cols - 1) = one_in(r, 2) ? 1.0 : 1e-310;
    const problem smaller_one = {.a = times(p.a, 0x1p-64), .rcond = p.rcond};
    result large = call_mb03oy(&ours, &p);
    result small = call_mb03oy(&ours, &smaller_one);
    check_scaled_factors(&large, &small, 0x1p64);
    if (!is_all_tuned())
        return;
    large = call_mb03od(&ours, 'Q', &p);
    small = call_mb03od(&ours, 'Q', &smaller_one);
    check_scaled_factors(&large, &small, 0x1p64);
}

TEST(norms_above_half_the_largest_number_give_finite_factors)
{
    if (is_all_lapack())
        skip();
    for_each_seed(100, check_norms_near_overflow);
}

/* R = A, and its singular values are 1.99e308 and 4.02e307. */
static void check_overflowing_estimate(ptrdiff_t order, double rcond, double svlmax, integer rank)
{
    const problem p = {.a = new_matrix(order, order), .rcond = rcond, .svlmax = svlmax};
    copy_matrix(by_rows(2, 2, (const double[]){1.6e308, 1.15e308, 0, 5e307}), p.a);
    const result truncated = call_mb03oy(&ours, &p);
    assert_int_equal(truncated.rank, rank);
    check_same_bits(truncated.a, p.a);
    assert_relatively_near(truncated.sval[rank == 2 ? 1 : 2], 4.0156e307, 1e-3);
    if (is_all_tuned()) {
        assert_int_equal(call_mb03od(&ours, 'Q', &p).rank, rank);
        assert_int_equal(call_mb03od(&ours, 'N', &p).rank, rank);
    }
    /* An entry this small forbids scaling A far down. */
    *entry(p.a, order - 1, order - 1) += 1e-200;
    if (rcond > 0.0)
        assert_int_equal(call_mb03oy(&ours, &p).rank, rank);
}

TEST(a_largest_singular_value_that_overflows_does_not_cut_the_rank)
{
    if (is_all_lapack())
        skip();
    for (ptrdiff_t order = 2; order <= 200; order *= 10) {
        check_overflowing_estimate(order, 1e-12, 0.0, 2);
        check_overflowing_estimate(order, 0.0, 0.0, 2);
        check_overflowing_estimate(order, 0.2, DBL_MAX, 2);
        check_overflowing_estimate(order, 0.21, 0.0, 1);
    }
}

TEST(a_huge_matrix_keeps_a_pivot_far_below_its_entries)
{
    for (ptrdiff_t order = 2; order <= 200; order *= 10) {
        const problem p = {.a = new_matrix(order, order)};
        copy_matrix(by_rows(2, 2, (const double[]){0x1p800, 0x1p151, 0x1p151, 0}), p.a);
        const result r = call_mb03oy(&ours, &p);
        assert_int_equal(r.rank, 2);
        assert_relatively_near(fabs(*entry(r.a, 1, 1)), 0x1p-498, 1e-15);
    }
}

/* The smaller singular value is under 2^-1081, and R(2,2) rounds to zero. */
TEST(a_smallest_singular_value_that_vanishes_does)
{
    if (is_all_lapack())
        skip();
    for (ptrdiff_t order = 2; order <= 200; order *= 10) {
        const problem p = {.a = new_matrix(order, order)};
        copy_matrix(times(by_rows(2, 2, (const double[]){101, 100, 100, 99}), DBL_TRUE_MIN), p.a);
        assert_int_equal(call_mb03oy(&ours, &p).rank, 1);
        if (is_tuned('P'))
            assert_int_equal(call_mb03od(&ours, 'Q', &p).rank, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_routine_stays_in_bounds_and_ends),
        CASE(so_it_does_where_waiting_columns_are_infinite),
        CASE(an_infinite_first_column_is_the_last_that_counts),
        CASE(a_bad_column_of_b_does_not_touch_the_others),
        CASE(subnormal_and_nearly_overflowing_problems_are_solved),
        CASE(a_largest_singular_value_that_overflows_does_not_cut_the_rank),
        CASE(a_huge_matrix_keeps_a_pivot_far_below_its_entries),
        CASE(a_smallest_singular_value_that_vanishes_does),
        CASE(norms_above_half_the_largest_number_give_finite_factors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
