/* The paths for problems that take little work: tiny ones, and those that are mostly zero. */
#include "support/checks.h"
#include "support/reference.h"
#include "tuning.h"

/* By LAPACK's SVD. */
static double condition_of(matrix a)
{
    const ptrdiff_t most = larger(a.rows, a.cols);
    const ptrdiff_t words = 6 * most;
    double *const values = allocate(most, sizeof *values);
    integer rank = 0;
    integer info = 0;
    dgelss_(INTEGER_AT(a.rows), INTEGER_AT(a.cols), INTEGER_AT(1), duplicate(a).data,
            INTEGER_AT(a.rows), new_matrix(most, 1).data, INTEGER_AT(most), values, &(double){0.0},
            &rank, allocate(words, sizeof(double)), INTEGER_AT(words), &info);
    assert_int_equal(info, 0);
    return values[0] / values[smaller(a.rows, a.cols) - 1];
}

/* Rows of zeros take the same matrix off the small path. */
static void compare_paths(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    const problem one = {.a = gaussian(r, rows, cols), .b = gaussian(r, rows, 1), .rcond = 1e-9};
    const problem padded = {.a = new_matrix(rows + SMALL_MAX_ROWS, cols),
                            .b = new_matrix(rows + SMALL_MAX_ROWS, 1),
                            .rcond = one.rcond};
    copy_matrix(one.a, padded.a);
    copy_matrix(one.b, padded.b);
    assert_false(is_small(&padded.a, 1));
    check_every_routine(&one);
    const double tolerance = 1e-13 * pow(condition_of(one.a), 2);
    FOR_EACH_MODE (mode) {
        const result x = call_mb02qd(&ours, *mode, &one);
        const result y = call_mb02qd(&ours, *mode, &padded);
        assert_int_equal(x.rank, y.rank);
        assert_memory_equal(x.jpvt, y.jpvt, (size_t)cols * sizeof *x.jpvt);
        assert_at_most(distance(x.a, y.a), tolerance * norm(one.a));
        assert_at_most(distance(x.b, y.b), tolerance * norm(one.b));
        for (int i = 0; i < (rows < cols ? 2 : 3); i++) /* a zero row adds a rejected column */
            assert_relatively_near(x.sval[i], y.sval[i], tolerance);
    }
}

TEST(the_small_path_agrees_with_the_others_on_both_sides_of_its_limits)
{
    rng r = {1};
    for (ptrdiff_t rows = 1; rows <= SMALL_MAX_ROWS + 1; rows++) {
        ptrdiff_t cols = 1;
        while (is_small(&(matrix){NULL, rows, cols, rows}, 1))
            cols++;
        assert_true(cols > 1 || rows > SMALL_MAX_ROWS);
        compare_paths(&r, rows, cols);
        compare_paths(&r, rows, larger(cols - 1, 1));
        compare_paths(&r, rows, larger(cols / 2, 1));
        release_memory();
    }
}

static void check_few_columns(rng *r)
{
    const ptrdiff_t most = one_in(r, 4) ? 400 : 30;
    const matrix a = new_matrix(random_between(r, 1, most / 2), random_between(r, 1, most));
    integer *const initial = allocate(a.cols, sizeof *initial);
    for (ptrdiff_t k = random_between(r, 1, 6); k > 0; k--) {
        const ptrdiff_t top = random_between(r, 0, a.rows - 1);
        fill_gaussian(r, block(a, top, random_between(r, 0, a.cols - 1), a.rows - top, 1));
    }
    initial[random_between(r, 0, a.cols - 1)] = one_in(r, 3);
    check_every_routine(
        &(problem){.a = a, .b = gaussian(r, a.rows, 2), .rcond = 1e-10, .initial = initial});
}

TEST(very_many_short_columns)
{
    rng r = {1};
    const problem p = {
        .a = with_rank(&r, 14, TUNED(4000, 60), 9), .b = gaussian(&r, 14, 2), .rcond = 1e-10};
    check_every_routine(&p);
    assert_int_equal(call_mb03oy(&ours, &p).rank, 9);
}

TEST(a_few_columns_among_zero_ones)
{
    for_each_seed(200, check_few_columns);
}

/* Past the rank, the remainder shrinks until it is zero or underflows. */
static void check_equal_entries(rng *r)
{
    const ptrdiff_t most = one_in(r, 6) ? 300 : 60;
    const matrix a = new_matrix(random_between(r, 1, most), random_between(r, 1, most));
    const double value = one_in(r, 2) ? 1.0 : pow(10.0, (double)random_between(r, -250, 250));
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = value;
    const problem p = {
        .a = a, .b = gaussian(r, a.rows, 1), .rcond = 1e-10, .has_equal_terms = true};
    const result full = call_mb03od(&ours, 'Q', &p);
    assert_int_equal(full.rank, 1);
    if (is_all_tuned()) /* reference BLAS's own sums lose more here */
        check_every_routine(&p);
}

TEST(matrices_of_equal_entries)
{
    for_each_seed(60, check_equal_entries);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_small_path_agrees_with_the_others_on_both_sides_of_its_limits),
        CASE(very_many_short_columns), CASE(a_few_columns_among_zero_ones),
        CASE(matrices_of_equal_entries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
