/* Rows of very different sizes, sorted by falling size, as constraints by weights give them. Each
 * row's error, and so X's, must stay near that of SLICOT, which takes one reflector at a time. */
#include "runtime/tuning.h"
#include "support/checks.h"
#include "support/climb.h"
#include "support/errors.h"
#include "support/solution_errors.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static routines slicot;

enum { ALLOWED_RATIO = 16, MANY_SIDES = 20 };

/* The columns all differ, so that the worst of them owes little to luck. */
static double known_x(ptrdiff_t j, ptrdiff_t side)
{
    const ptrdiff_t round = side / 3;
    return (double)(1 + (j + side) % 3) + 0.5 * sin((double)(round * (j + 1)));
}

/* The first so many columns are initial. */
static problem with_known_x(matrix a, ptrdiff_t nrhs, double rcond, ptrdiff_t initial)
{
    const matrix x = new_matrix(a.cols, nrhs);
    for (ptrdiff_t side = 0; side < nrhs; side++)
        for (ptrdiff_t j = 0; j < a.cols; j++)
            *entry(x, j, side) = known_x(j, side);
    const matrix b = exact_product(a, x);
    integer *const marks = allocate(a.cols, sizeof *marks);
    for (ptrdiff_t j = 0; j < initial; j++)
        marks[j] = 1;
    return (problem){
        .a = a, .b = b, .rcond = rcond, .initial = initial > 0 ? marks : NULL, .zeroed_work = true};
}

/* The largest, in DBL_EPSILON. */
static double error_in_x(const routines *with, const problem *p)
{
    const matrix x = call_mb02qd(with, p->initial != NULL ? 'P' : 'N', p).x;
    double worst = 0.0;
    for (ptrdiff_t side = 0; side < x.cols; side++)
        for (ptrdiff_t j = 0; j < x.rows; j++)
            worst = worse(worst, fabs(*entry(x, j, side) - known_x(j, side)) / DBL_EPSILON);
    return worst;
}

static double worst_row_error(const routines *with, const problem *p)
{
    result factors = p->initial != NULL ? call_mb03od(with, 'Q', p) : call_mb03oy(with, p);
    if (p->initial != NULL)
        factors.rank = (integer)smaller(p->a.rows, p->a.cols); /* every reflector counts */
    return measure_errors(p->a, &factors, 1).row;
}

static matrix uniform(ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = new_matrix(rows, cols);
    srand48(1);
    for (ptrdiff_t k = 0; k < rows * cols; k++)
        a.data[k] = 2.0 * drand48() - 1.0;
    return a;
}

static void check_x(matrix a, ptrdiff_t nrhs, double rcond, ptrdiff_t initial, double tolerance)
{
    const problem p = with_known_x(a, nrhs, rcond, initial);
    assert_at_most(error_in_x(&ours, &p) * DBL_EPSILON, tolerance);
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
    assert_at_most(worst_row_error(&ours, &(problem){.a = a}), 20);
}

/* By rows and by columns. The fall is too small to wear out the norms, which would end the lag. */
TEST(nearly_repeated_heavy_rows_in_fused_steps)
{
    check_near_copies(60, 32);
    check_near_copies(200, 40);
}

TEST(a_repeated_heavy_row_with_many_right_hand_sides)
{
    check_x(with_repeated_row(40, 16, 1e8, 2), 15, 1e-14, 0, 3e-14);
    check_x(with_repeated_row(40, 16, 1e8, 2), 16, 1e-14, 0, 3e-14);
}

TEST(a_repeated_heavy_row_in_initial_columns)
{
    check_x(with_repeated_row(400, 100, 1e8, 2), 1, 1e-14, 100, 8e-14);
}

TEST(rows_at_both_ends_of_the_range)
{
    check_x(by_rows(2, 2, (const double[]){1e100, 1e100, 1e-150, -1e-150}), 1, 0.0, 0, 2e-15);
}

/* The third row holds x(2) near 1e-13. Blocks of pivots promise it only the others' accuracy. */
TEST(a_heavy_row_that_pins_an_unknown_near_zero)
{
    const matrix heavy =
        by_rows(3, 5, (const double[]){6, 0, 0, 3, 7, 5, 0, 0, 0, 5, 0, 0, 3, 0, 0});
    rng r = {1};
    const problem p = {.a = gaussian(&r, 3000, 5), .b = gaussian(&r, 3000, 1)};
    copy_matrix(times(heavy, 1e12), p.a);
    const result factors = call_mb03oy(&slicot, &p);
    const matrix exact = exact_solution(&p, &factors);
    const double *const errors = errors_by_unknown(call_mb02qd(&ours, 'N', &p).x, exact);
    assert_at_most(errors[2], ALLOWED_RATIO * largest_magnitude(exact));
}

TEST(long_sums_of_tiny_squares)
{
    const matrix a = new_matrix(100000, 7);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i += j + 1)
            *entry(a, i, j) = j == 0 ? 1.0 : 1e-141;
    const result factors = call_mb03oy(&ours, &(problem){.a = a});
    assert_at_most(measure_errors(a, &factors, 1).column, 50);
}

/* The scratch limit leaves the RZ step of so long a row to scalar loops. */
TEST(long_sums_along_a_row)
{
    const matrix a = new_matrix(1, 2000000);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        a.data[j] = 0.1;
    const problem p = {.a = a, .b = by_rows(1, 1, &(const double){200000.0})};
    const matrix x = call_mb02qd(&ours, 'N', &p).x;
    for (ptrdiff_t j = 1; j < a.cols; j++)
        assert_near(x.data[j], 1.0, 50 * DBL_EPSILON);
}

enum { ROWS, COLS, COUNT, CLASSES, WEIGHT, PATTERN, DETAIL, INITIAL, NOISE, GENES };

/* A heavy row is dense, heavy in a few entries, or a copy of the row above, exact or not. */
static void weigh_rows(rng *r, matrix a, const double *gene)
{
    const ptrdiff_t count = lround(on_log_scale(1.0, 0.8 * (double)a.cols, gene[COUNT]));
    const ptrdiff_t classes = lround(between(1.0, 4.0, gene[CLASSES]));
    const ptrdiff_t detail = lround(on_log_scale(1.0, 20.0, gene[DETAIL]));
    const bool is_sparse = gene[PATTERN] < 0.35;
    const bool repeats = gene[PATTERN] > 0.55;
    const double blur = gene[PATTERN] > 0.85 ? 1.0 : 0.0;
    /* What rounding leaves of a copy is a false row. Above 1e8 it decides X, on both sides. */
    const double heaviest = on_log_scale(3.0, repeats ? 1e7 : 1e20, gene[WEIGHT]);
    for (ptrdiff_t i = 0; i < count; i++) {
        const ptrdiff_t class = i * classes / count;
        const double weight = pow(heaviest, 1.0 - (double)class / (double)classes);
        const matrix row = block(a, i, 0, 1, a.cols);
        if (repeats && i % (detail + 1) != 0) {
            for (ptrdiff_t j = 0; j < a.cols; j++)
                *entry(a, i, j) = *entry(a, i - 1, j) + blur * *entry(a, i, j);
        } else if (is_sparse) {
            *entry(a, i, i) = weight;
            for (ptrdiff_t k = 1; k < detail; k++)
                *entry(a, i, random_between(r, count, a.cols - 1)) = weight * random_normal(r) / 4;
        } else {
            copy_matrix(times(row, weight), row);
        }
    }
}

static double ratio_for(const double *gene)
{
    /* With more columns, the least LDWORK would not keep LAPACK to one reflector at a time. */
    const double cols = on_log_scale(TUNED(16.0, 5.0), TUNED(128.0, 40.0), gene[COLS]);
    const double rows = on_log_scale(2.0 * cols, TUNED(1200.0, 120.0), gene[ROWS]);
    rng r = {(uint64_t)(1e6 * gene[NOISE])};
    const matrix a = gaussian(&r, lround(rows), lround(cols));
    weigh_rows(&r, a, gene);
    const ptrdiff_t initial = smaller(lround(cols * between(-2.0, 1.2, gene[INITIAL])), a.cols);

    const problem many = with_known_x(a, MANY_SIDES, 0.0, initial);
    const problem few = with_known_x(a, 2, 0.0, initial);
    /* Three times A rounds otherwise, so SLICOT is not lucky with both. */
    const problem tripled = with_known_x(times(a, 3.0), MANY_SIDES, 0.0, initial);
    return fmax(error_ratio(fmax(error_in_x(&ours, &few), error_in_x(&ours, &many)),
                            fmax(error_in_x(&slicot, &many), error_in_x(&slicot, &tripled))),
                error_ratio(worst_row_error(&ours, &few), worst_row_error(&slicot, &few)));
}

static void climb_once(rng *r)
{
    assert_at_most(climb(r, GENES, TUNED(40, 100), ratio_for), ALLOWED_RATIO);
}

TEST(no_climb_finds_a_large_error)
{
    for_each_seed(TUNED(12, 30), climb_once);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(sparse_heavy_rows),
                                       CASE(a_repeated_heavy_row),
                                       CASE(nearly_repeated_heavy_rows_in_fused_steps),
                                       CASE(a_repeated_heavy_row_with_many_right_hand_sides),
                                       CASE(a_repeated_heavy_row_in_initial_columns),
                                       CASE(rows_at_both_ends_of_the_range),
                                       CASE(a_heavy_row_that_pins_an_unknown_near_zero),
                                       CASE(long_sums_of_tiny_squares),
                                       CASE(long_sums_along_a_row),
                                       CASE(no_climb_finds_a_large_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
