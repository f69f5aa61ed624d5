/* Hard matrices whose columns wait, with and without the memory that the steps ask for. */
#include "support/checks.h"
#include "support/spies.h"
#include "tuning.h"

#include <limits.h>

/* Large enough for several windows. */
static problem large_problem(rng *r, family kind)
{
    const ptrdiff_t n = random_between(r, 3L * WINDOW, TUNED(500, 90));
    const ptrdiff_t m =
        larger(EAGER_WORDS / n, TUNED(48, 6)) + 2L * WINDOW + random_between(r, 0, 150);
    const matrix a = family_member(r, kind, m, n);
    const matrix b = gaussian(r, m, one_in(r, 2) ? 1 : random_between(r, 2, 40));
    return (problem){.a = a,
                     .b = times(b, fmin(largest_magnitude(a), 1e300)),
                     .rcond = one_in(r, 2) ? 1e-10 : 1e-15,
                     .a_padding = random_between(r, 0, 3)};
}

static void check_heap(const problem *p)
{
    assert_int_equal(heap.live_bytes, 0);
    const double bytes_of_a = (double)(p->a.rows * p->a.cols) * sizeof(double);
    assert_at_most(heap.peak_bytes, bytes_of_a / 4 + 8e6);
}

static void check_truncated_solve(const problem *p)
{
    const heap_record plan = heap;
    const result truncated = call_mb03oy(&ours, p);
    check_truncated_qr(p, &truncated);
    heap = plan;
    const result solved = call_mb02qd(&ours, 'N', p);
    check_solution(p, 'N', &solved);
    check_heap(p);
}

static void check_full_solve(rng *r, problem p)
{
    integer *const initial = allocate(p.a.cols, sizeof *initial);
    const ptrdiff_t chances = random_between(r, 1, 12);
    for (ptrdiff_t j = 0; j < p.a.cols; j++)
        initial[j] = chances < 7 && one_in(r, chances);
    p.initial = initial;
    const heap_record plan = heap;
    const result full = call_mb03od(&ours, 'Q', &p);
    check_full_qr(&p, &full);
    heap = plan;
    const result solved = call_mb02qd(&ours, 'P', &p);
    check_solution(&p, 'P', &solved);
    check_heap(&p);
}

static void check_hard_matrices(rng *r)
{
    for (family kind = GAUSSIAN; kind < FAMILIES; kind++) {
        if (!is_sampled())
            continue;
        problem p = large_problem(r, kind);
        heap = (heap_record){0};
        check_truncated_solve(&p);
        check_full_solve(r, p);
        /* With no tolerance at all, the steps go on through rounding noise and tiny columns. */
        p.rcond = 0.0;
        const result truncated = call_mb03oy(&ours, &p);
        check_truncated_qr(&p, &truncated);
        release_memory();
    }
}

TEST(hard_matrices_get_greedy_pivots_and_small_errors)
{
    for_each_seed(1, check_hard_matrices);
}

/* SVLMAX ends the rank at a chosen step of a matrix whose norms hardly fall. */
static void check_rank_inside_a_window(rng *r)
{
    problem p = large_problem(r, GAUSSIAN);
    const ptrdiff_t rank = random_between(r, 0, WINDOW + 16L);
    const bool by_svlmax = one_in(r, 2);
    if (by_svlmax) {
        for (ptrdiff_t j = rank; j < p.a.cols; j++)
            copy_matrix(times(block(p.a, 0, j, p.a.rows, 1), 0.25), trailing(p.a, 0, j));
        p.rcond = 1e-3;
        p.svlmax = 0.4 * sqrt((double)p.a.rows) / p.rcond;
    } else {
        fill_with_rank(r, p.a, rank);
        p.rcond = 1e-10;
    }
    assert_int_equal(call_mb03oy(&ours, &p).rank, rank);
    heap = (heap_record){0};
    check_truncated_solve(&p);
}

TEST(the_rank_may_end_anywhere_in_a_window)
{
    for_each_seed(12, check_rank_inside_a_window);
}

/* The estimate fails long before the diagonal does, so no small norm warns of the rank. */
static void check_early_rejection(rng *r)
{
    problem p = large_problem(r, GAUSSIAN);
    fill_with_spectrum(r, p.a, 1e3);
    p.rcond = 0.05 * (double)random_between(r, 6, 18);
    heap = (heap_record){0};
    check_truncated_solve(&p);
}

TEST(the_estimate_may_end_the_rank_while_the_norms_are_large)
{
    for_each_seed(3, check_early_rejection);
}

/* A few ordinary columns among zero ones, or among ones whose squares underflow. */
TEST(the_steps_go_on_when_the_squares_leave_their_range)
{
    enum { ORDINARY = 5 };
    static const double scales[] = {0.0, 1e-200};
    rng r = {1};
    for (size_t k = 0; k < sizeof scales / sizeof *scales; k++) {
        problem p = large_problem(&r, GAUSSIAN);
        const matrix faint = block(p.a, 0, 0, p.a.rows, p.a.cols - ORDINARY);
        copy_matrix(times(faint, scales[k]), faint);
        p.rcond = 0.0;
        const result truncated = call_mb03oy(&ours, &p);
        assert_int_equal(truncated.rank, scales[k] > 0.0 ? smaller(p.a.rows, p.a.cols) : ORDINARY);
        check_truncated_qr(&p, &truncated);
        release_memory();
    }
}

/* One pivot of the first window has nothing under its leading entry, and so needs no reflector. */
TEST(a_pivot_that_is_already_reduced_keeps_its_sign_inside_a_window)
{
    rng r = {1};
    const problem p = large_problem(&r, GAUSSIAN);
    const double norm = sqrt((double)p.a.rows);
    for (ptrdiff_t j = 0; j < p.a.cols; j++)
        *entry(p.a, 1, j) = 0.0;
    copy_matrix(times(block(p.a, 0, 0, p.a.rows, 1), 3.0), p.a);
    for (ptrdiff_t i = 0; i < p.a.rows; i++)
        *entry(p.a, i, 1) = i == 1 ? 2.0 * norm : 0.0;
    const result truncated = call_mb03oy(&ours, &p);
    check_truncated_qr(&p, &truncated);
    assert_true(*entry(truncated.a, 1, 1) == 2.0 * norm);
}

static void check_allocation_failures(rng *r)
{
    problem p = large_problem(r, (family)random_between(r, LOW_RANK, FAMILIES - 1));
    p.b = times(gaussian(r, p.a.rows, 32), fmin(largest_magnitude(p.a), 1e300));
    heap = (heap_record){0};
    call_mb02qd(&ours, 'N', &p);
    const long requests = heap.requests;
    for (long failing = 1; failing <= requests; failing++) {
        heap = (heap_record){.fail_from = failing, .fail_to = failing};
        const result solved = call_mb02qd(&ours, 'N', &p);
        check_solution(&p, 'N', &solved);
        assert_int_equal(heap.live_bytes, 0);
    }
    heap = (heap_record){.fail_from = 1, .fail_to = LONG_MAX};
    check_truncated_solve(&p);
    check_full_solve(r, p);
}

TEST(any_allocation_may_fail)
{
    for_each_seed(3, check_allocation_failures);
}

/* A slow fall, in which columns wait, then a cliff that wears out every downdated norm. */
TEST(norms_are_renewed_in_a_catch_up)
{
    rng r = {1};
    const ptrdiff_t m = TUNED(3000, 90);
    const ptrdiff_t n = TUNED(700, 60);
    const ptrdiff_t rank = 42;
    const problem p = {.a = with_rank(&r, m, n, rank), .b = gaussian(&r, m, 1), .rcond = 1e-13};
    const matrix small = with_rank(&r, m, n, 10);
    for (ptrdiff_t k = 0; k < m * n; k++)
        p.a.data[k] += 1e-9 * small.data[k];
    set_zero(entry(p.a, 0, n / 2), m);
    assert_true((m - rank) * (n - rank) > EAGER_WORDS);
    const result factors = call_mb03oy(&ours, &p);
    assert_int_equal(factors.rank, rank + 10);
    check_truncated_qr(&p, &factors);
}

/* Long rows and columns, where the allowance of scratch is tightest. */
TEST(extreme_shapes_keep_to_the_memory_limit)
{
    static const ptrdiff_t shapes[][4] = {{3, 70001, 3, 1},   {20, 9000, 17, 20},
                                          {70001, 3, 2, 2},   {9001, 40, 33, 18},
                                          {88, 26000, 37, 1}, {40, 40, 30, 2500}};
    rng r = {1};
    for (size_t k = 0; k < 2 * sizeof shapes / sizeof *shapes; k++) {
        if (!is_sampled())
            continue;
        const ptrdiff_t *const shape = shapes[k / 2];
        const problem p = {.a = with_rank(&r, shape[0], shape[1], shape[2]),
                           .b = gaussian(&r, shape[0], shape[3]),
                           .rcond = 1e-10};
        heap = (heap_record){.fail_from = 1, .fail_to = k % 2 == 0 ? 0 : LONG_MAX};
        check_truncated_solve(&p);
        release_memory();
    }
}

/* R12 has several panels of short rows. */
TEST(a_short_z_reaches_many_right_sides)
{
    const ptrdiff_t rank = 2L * RZ_PANEL_ROWS + 8;
    rng r = {1};
    const problem p = {
        .a = gaussian(&r, rank, rank + 3), .b = gaussian(&r, rank, 32), .rcond = 1e-10};
    heap = (heap_record){0};
    check_truncated_solve(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(hard_matrices_get_greedy_pivots_and_small_errors),
        CASE(the_rank_may_end_anywhere_in_a_window),
        CASE(the_estimate_may_end_the_rank_while_the_norms_are_large),
        CASE(the_steps_go_on_when_the_squares_leave_their_range),
        CASE(a_pivot_that_is_already_reduced_keeps_its_sign_inside_a_window),
        CASE(a_short_z_reaches_many_right_sides),
        CASE(any_allocation_may_fail),
        CASE(norms_are_renewed_in_a_catch_up),
        CASE(extreme_shapes_keep_to_the_memory_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
