/* Fixed problems whose small entries no norm would watch: independent parts, heavy rows and long
 * sums. */
#include "support/checks.h"
#include "support/errors.h"
#include "support/solution_errors.h"

#include <float.h>
#include <stdio.h>

/* The LAPACK engine gets a digit more, as the order of its sums is the BLAS's choice. */
static void check_error(matrix a, double error, double when_tuned)
{
    const double tolerance = is_all_tuned() ? when_tuned : 10.0 * when_tuned;
    printf("%7td by %3td: error %.2g, %.2g of the tolerance\n", a.rows, a.cols, error,
           error / tolerance);
    assert_at_most(error, tolerance);
}

static double worst_relative_error(matrix x, matrix known)
{
    double worst = 0.0;
    for (ptrdiff_t side = 0; side < x.cols; side++)
        for (ptrdiff_t j = 0; j < x.rows; j++)
            worst = worse(worst, fabs(*entry(x, j, side) / *entry(known, j, side) - 1.0));
    return worst;
}

static void check_each_entry(const problem *p, matrix known, double tolerance)
{
    FOR_EACH_MODE (mode)
        check_error(p->a, worst_relative_error(call_mb02qd(&ours, *mode, p).x, known), tolerance);
}

/* Groups of equal size. X is the first value for group 0, and 1 + 0.1 g for group g. */
static void check_group_means(ptrdiff_t rows, ptrdiff_t groups, ptrdiff_t nrhs, double first)
{
    const matrix a = new_matrix(rows, groups);
    for (ptrdiff_t i = 0; i < rows; i++)
        *entry(a, i, i * groups / rows) = 1.0;
    const matrix means = new_matrix(groups, nrhs);
    for (ptrdiff_t side = 0; side < nrhs; side++)
        for (ptrdiff_t g = 0; g < groups; g++)
            *entry(means, g, side) = g == 0 ? first : 1.0 + 0.1 * (double)g;
    const problem p = with_solution(a, means, 1e-12, 0);
    check_each_entry(&p, means, 2e-14);
}

TEST(a_large_mean_does_not_spoil_those_of_other_groups)
{
    check_group_means(3000, 10, 1, 1e12);
    check_group_means(3000, 10, 1, 1e8);
    check_group_means(3000, 20, 1, 1e12);
    check_group_means(4000, 40, 1, 1e12);
}

TEST(nor_with_many_right_hand_sides)
{
    check_group_means(64, 16, 20, 1e12);
    check_group_means(4000, 40, 20, 1e12);
}

/* No roundoff may be left in the entry of R that joins the copy to the second group. */
static void check_repeated_indicator(ptrdiff_t members)
{
    const matrix a = new_matrix(3000, 3);
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        *entry(a, i, 0) = *entry(a, i, 1) = i < members;
        *entry(a, i, 2) = i >= members;
    }
    const matrix known = by_rows(3, 1, (const double[]){5e11, 5e11, 1.1});
    const problem p = with_solution(a, known, 1e-10, 0);
    check_each_entry(&p, known, 1e-13);
}

/* Several sizes, since on any one a kernel may round luckily. */
TEST(nor_when_its_column_is_repeated)
{
    for (ptrdiff_t members = 1800; members < 1808; members++)
        check_repeated_indicator(members);
}

/* The pivot 100 only exchanges two rows. That would be inexact for a pivot such as 103, whose
 * product with its reciprocal does not round to 1. */
static void check_pivot_beside_residual(double size, double above)
{
    enum { FITTED = 1998 };
    const problem p = {
        .a = new_matrix(FITTED + 2, 4), .b = new_matrix(FITTED + 2, 1), .rcond = 1e-14};
    for (ptrdiff_t i = 0; i < FITTED; i++) {
        const double s = i % 2 == 1 ? size : -size;
        *entry(p.a, i, 2) = 1.0;
        *entry(p.a, i, 3) = s;
        p.b.data[i] = 1.0 + s + (i % 3 == 2 ? 0.2 : -0.1);
    }
    copy_matrix(by_rows(2, 2, (const double[]){100, above, 0, 1e-8}), trailing(p.a, FITTED, 0));
    copy_matrix(by_rows(2, 1, (const double[]){100 + above, 1e-8}), trailing(p.b, FITTED, 0));
    check_each_entry(&p, by_rows(4, 1, (const double[]){1, 1, 1, 1}), 5e-8);
}

TEST(a_residual_does_not_spoil_an_ill_conditioned_part)
{
    for (int k = 0; k < 8; k++)
        check_pivot_beside_residual(200 + k, 70 + k);
}

/* In [-1, 1), by the recurrence of drand48, which Windows lacks. */
static matrix uniform(ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = new_matrix(rows, cols);
    uint64_t state = 0x1330e;
    for (ptrdiff_t k = 0; k < rows * cols; k++) {
        state = (0x5deece66dU * state + 11) % (UINT64_C(1) << 48);
        a.data[k] = 0x1p-47 * (double)state - 1.0;
    }
    return a;
}

static void check_x(matrix a, ptrdiff_t nrhs, double rcond, ptrdiff_t initial, double tolerance)
{
    const matrix known = plain_solution(a.cols, nrhs);
    const problem p = with_solution(a, known, rcond, initial);
    check_error(a, error_in_x(&ours, &p, known) * DBL_EPSILON, tolerance);
}

static matrix with_pinned_unknowns(double weight)
{
    const matrix a = uniform(1000, 60);
    for (ptrdiff_t i = 0; i < 40; i++)
        *entry(a, i, 7 * i % 40) = weight;
    return a;
}

TEST(sparse_heavy_rows)
{
    check_x(with_pinned_unknowns(1e12), 1, 1e-14, 0, 2e-14);
    check_x(with_pinned_unknowns(1e20), 1, 0.0, 0, 2e-14);
}

static matrix with_repeated_row(ptrdiff_t rows, ptrdiff_t cols, double weight, ptrdiff_t count)
{
    const matrix a = uniform(rows, cols);
    const matrix heavy = times(top_rows(a, 1), weight);
    for (ptrdiff_t i = 0; i < count; i++)
        copy_matrix(heavy, trailing(a, i, 0));
    return a;
}

TEST(a_repeated_heavy_row)
{
    check_x(with_repeated_row(250, 200, 1e3, 19), 1, 1e-14, 0, 1e-13);
    check_x(with_repeated_row(600, 300, 1e3, 19), 1, 1e-14, 0, 1e-13);
}

static void check_near_copies(ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = with_repeated_row(rows, cols, 2e3, 12);
    const matrix light = gaussian(&(rng){1}, 12, cols);
    for (ptrdiff_t j = 0; j < cols; j++)
        for (ptrdiff_t i = 0; i < light.rows; i++)
            *entry(a, i, j) += *entry(light, i, j);
    const result factors = call_mb03oy(&ours, &(problem){.a = a});
    assert_int_equal(factors.rank, cols);
    check_error(a, measure_errors(a, &factors, 1).row * DBL_EPSILON, 20 * DBL_EPSILON);
}

/* The norms fall, but not so far that they are computed anew. */
TEST(nearly_repeated_heavy_rows)
{
    check_near_copies(60, 32);
    check_near_copies(200, 40);
}

/* The first reflector leaves exact zeros of the second row. A fused multiply-add would leave the
 * rounding errors of its products, which outweigh those of the light rows. */
static void check_heavy_rows_on_a_triangle(ptrdiff_t rows, ptrdiff_t cols, double weight)
{
    rng r = {1};
    const matrix a = gaussian(&r, rows, cols);
    for (ptrdiff_t j = 0; j < cols; j++) {
        *entry(a, j, j) += 8.0;
        set_zero(entry(a, j + 1, j), rows - j - 1);
        *entry(a, 0, j) = *entry(a, 1, j) = j <= cols / 2 ? weight : 0.0;
    }
    *entry(a, rows - 1, 1) = 8.0;
    const matrix known = plain_solution(cols, 1);
    const problem p = with_solution(a, known, 1e-13, 0);
    check_error(a, worst_relative_error(call_mb02qd(&ours, 'N', &p).x, known),
                10.0 * (double)cols * DBL_EPSILON);
}

TEST(two_equal_heavy_rows_cancel_exactly)
{
    if (is_all_lapack()) /* the BLAS decides what it fuses */
        skip();
    check_heavy_rows_on_a_triangle(40, 30, 1e9);
    check_heavy_rows_on_a_triangle(40, 30, 1e10);
    check_heavy_rows_on_a_triangle(600, 30, 1e9);
    check_heavy_rows_on_a_triangle(600, 200, 1e10);
}

TEST(a_repeated_heavy_row_with_many_right_hand_sides)
{
    check_x(with_repeated_row(40, 16, 1e8, 2), 20, 1e-14, 0, 3e-14);
}

TEST(a_repeated_heavy_row_in_initial_columns)
{
    check_x(with_repeated_row(400, 100, 1e8, 2), 1, 1e-14, 100, 8e-14);
}

/* The first reflector empties the copy, while the third row holds the largest norm up. */
static void check_two_initial_columns(ptrdiff_t cols, double weight, double tolerance)
{
    const matrix a = uniform(3000, cols);
    const matrix heavy = by_rows(3, 4, (const double[]){1, 0, 0.7, 0, 1, 0, 0.7, 0, 0, 0, 0, 1});
    copy_matrix(new_matrix(heavy.rows, cols), a);
    copy_matrix(times(heavy, weight), a);
    const matrix known = plain_solution(cols, 1);
    const problem p = with_solution(a, known, 1e-15, 2);
    check_error(a, worst_relative_error(call_mb02qd(&ours, 'P', &p).x, known), tolerance);
}

/* What rounding leaves of the copy is a false row. Its effect on X is its square over the light
 * columns' squares: up to 1e-9 with a weight of 1e12, and nothing with 1e8. */
TEST(a_repeated_and_an_unrelated_heavy_row)
{
    for (ptrdiff_t cols = 8; cols <= 20; cols += 12) {
        check_two_initial_columns(cols, 1e12, 1e-9);
        check_two_initial_columns(cols, 1e8, 2e-14);
    }
}

TEST(rows_at_both_ends_of_the_range)
{
    check_x(by_rows(2, 2, (const double[]){1e100, 1e100, 1e-150, -1e-150}), 1, 0.0, 0, 2e-15);
}

/* Our own loops sum in runs. A BLAS may add one term after another, with a roundoff for each. */
static double tolerance_of_sum(ptrdiff_t terms)
{
    return (strcmp(slicot_lsq_engine(), "lapack") == 0 ? (double)terms : 50.0) * DBL_EPSILON;
}

static void check_tiny_squares(ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = new_matrix(rows, cols);
    for (ptrdiff_t j = 0; j < cols; j++)
        for (ptrdiff_t i = 0; i < rows; i += j + 1)
            *entry(a, i, j) = j == 0 ? 1.0 : 1e-141;
    const result factors = call_mb03oy(&ours, &(problem){.a = a});
    assert_int_equal(factors.rank, cols);
    check_error(a, measure_errors(a, &factors, 1).column * DBL_EPSILON, tolerance_of_sum(rows));
}

TEST(long_sums_of_tiny_squares)
{
    check_tiny_squares(100000, 7);
    check_tiny_squares(30000, 17);
}

/* The row is longer than the scratch may be. */
TEST(long_sums_along_a_row)
{
    const matrix a = new_matrix(1, 2000000);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        a.data[j] = 0.1;
    const problem p = {.a = a, .b = by_rows(1, 1, &(const double){200000.0})};
    const matrix x = call_mb02qd(&ours, 'N', &p).x;
    double worst = 0.0;
    for (ptrdiff_t j = 1; j < a.cols; j++)
        worst = worse(worst, fabs(x.data[j] - 1.0));
    check_error(a, worst, tolerance_of_sum(a.cols));
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(a_large_mean_does_not_spoil_those_of_other_groups),
                                       CASE(nor_with_many_right_hand_sides),
                                       CASE(nor_when_its_column_is_repeated),
                                       CASE(a_residual_does_not_spoil_an_ill_conditioned_part),
                                       CASE(sparse_heavy_rows),
                                       CASE(a_repeated_heavy_row),
                                       CASE(nearly_repeated_heavy_rows),
                                       CASE(two_equal_heavy_rows_cancel_exactly),
                                       CASE(a_repeated_heavy_row_with_many_right_hand_sides),
                                       CASE(a_repeated_heavy_row_in_initial_columns),
                                       CASE(a_repeated_and_an_unrelated_heavy_row),
                                       CASE(rows_at_both_ends_of_the_range),
                                       CASE(long_sums_of_tiny_squares),
                                       CASE(long_sums_along_a_row)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
