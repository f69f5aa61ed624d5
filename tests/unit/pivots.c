/* Ties, signs and the edges of the rank test, on matrices whose answers are known exactly. */
#include "support/checks.h"
#include "support/fragile_problems.h"
#include "tuning.h"

/* Small, too large for a copy on the stack, and larger than a cache. */
static const ptrdiff_t orders[] = {3, 13, 90, TUNED(317, 40)};
enum { ORDERS = sizeof orders / sizeof *orders };

/* Sums down such columns go by slabs of rows. An odd length gives neighbours other alignments. */
static const struct {
    ptrdiff_t rows, cols;
} tall[] = {{4095, 6},
            {4099, 42},
            {TUNED(8200, 200), 70},
            {TUNED(20001, 1001), 26},
            {TUNED(50003, 2003), 10}};
enum { TALL_SHAPES = sizeof tall / sizeof *tall };

static matrix diagonal(ptrdiff_t order, double value)
{
    const matrix a = new_matrix(order, order);
    for (ptrdiff_t k = 0; k < order; k++)
        *entry(a, k, k) = value;
    return a;
}

TEST(a_tie_goes_to_the_first_column_and_nothing_below_means_no_reflector)
{
    static const double values[] = {-3.0, 1e-280, 1e290};
    for (int k = 0; k < 3 * ORDERS; k++) {
        const problem p = {.a = diagonal(orders[k / 3], values[k % 3]), .rcond = 1e-10};
        const result r = call_mb03oy(&ours, &p);
        assert_int_equal(r.rank, p.a.cols);
        assert_at_most(distance(r.a, p.a), 0);
        for (ptrdiff_t j = 0; j < p.a.cols; j++)
            assert_true(r.jpvt[j] == j + 1 && r.q_tau[j] == 0.0);
    }
}

/* A column's twin is half away. */
static void check_twins(rng *random, ptrdiff_t rows, ptrdiff_t half)
{
    const problem p = {.a = new_matrix(rows, 2 * half), .rcond = 1e-10};
    const matrix left = gaussian(random, rows, half);
    copy_matrix(left, p.a);
    copy_matrix(left, trailing(p.a, 0, half));
    const result r = call_mb03oy(&ours, &p);
    assert_int_equal(r.rank, half);

    /* Replay the swaps. */
    ptrdiff_t *const place = allocate(2 * half, sizeof *place);
    ptrdiff_t *const column = allocate(2 * half, sizeof *column);
    for (ptrdiff_t j = 0; j < 2 * half; j++)
        place[j] = column[j] = j;
    for (ptrdiff_t step = 0; step < half; step++) {
        const ptrdiff_t taken = r.jpvt[step] - 1;
        assert_true(place[taken] < place[(taken + half) % (2 * half)]);
        column[place[taken]] = column[step];
        place[column[step]] = place[taken];
        column[step] = taken;
        place[taken] = step;
    }
    release_memory();
}

TEST(of_two_equal_columns_the_first_in_place_is_taken)
{
    if (is_all_lapack()) /* a BLAS may round equal columns differently */
        skip();
    rng random = {1};
    for (int k = 0; k < ORDERS; k++)
        check_twins(&random, orders[k] / 2 * 2 + 5, orders[k] / 2 + 1);
    for (int k = 0; k < TALL_SHAPES; k++)
        check_twins(&random, tall[k].rows, tall[k].cols / 2);
}

/* The exact norms decide: the first largest group of those that are left. The first
 * pivot may have a larger scale than the others. */
static void check_groups(rng *random, ptrdiff_t rows, ptrdiff_t groups, double first_scale,
                         double scale)
{
    const ptrdiff_t *const members = tied_sizes(random, rows, groups);
    const problem p = {.a = indicators(members, groups), .rcond = 1e-10 * scale / first_scale};
    ptrdiff_t first = 0;
    for (ptrdiff_t j = 1; j < groups; j++)
        first = members[j] > members[first] ? j : first;
    for (ptrdiff_t j = 0; j < groups; j++) {
        const matrix column = block(p.a, 0, j, p.a.rows, 1);
        copy_matrix(times(column, j == first ? first_scale : scale), column);
    }
    integer *const expected = allocate(groups, sizeof *expected);
    for (ptrdiff_t j = 0; j < groups; j++)
        expected[j] = (integer)(j + 1);
    for (ptrdiff_t k = 0; k < groups; k++) {
        ptrdiff_t best = k;
        for (ptrdiff_t j = k + 1; j < groups; j++)
            best = members[expected[j] - 1] > members[expected[best] - 1] ? j : best;
        const integer taken = expected[best];
        expected[best] = expected[k];
        expected[k] = taken;
    }
    const size_t bytes = (size_t)groups * sizeof *expected;
    assert_memory_equal(call_mb03oy(&ours, &p).jpvt, expected, bytes);
    assert_memory_equal(call_mb03od(&ours, 'Q', &p).jpvt, expected, bytes);
    release_memory();
}

static void check_group_shapes(double first_scale, double scale)
{
    rng random = {1};
    for (int k = 0; k < ORDERS; k++)
        for (ptrdiff_t members = 1; members <= 4; members++)
            check_groups(&random, members * orders[k], orders[k], first_scale, scale);
    for (int k = 0; k < TALL_SHAPES; k++)
        check_groups(&random, tall[k].rows, tall[k].cols, first_scale, scale);
}

TEST(of_groups_of_one_size_the_first_in_place_is_taken)
{
    check_group_shapes(1.0, 1.0);
}

TEST(so_it_is_where_the_squares_leave_their_range)
{
    check_group_shapes(1.0, 0x1p-460);
    check_group_shapes(0x1p-440, 0x1p-600);
    check_group_shapes(0x1p-290, 0x1p-460);
    check_group_shapes(0x1p600, 0x1p430);
}

/* As in a convolution, or in groups whose indicators are scaled. Their sums of squares round. */
TEST(shifted_copies_of_a_column_tie)
{
    if (is_all_lapack()) /* a BLAS may round them differently */
        skip();
    enum { COLS = 9 };
    rng random = {1};
    for (ptrdiff_t length = 2; length < 3000; length += 1 + length / 16) {
        const matrix x = gaussian(&random, length, 1);
        const problem p = {.a = new_matrix(COLS * length, COLS)};
        for (ptrdiff_t j = 0; j < COLS; j++)
            copy_matrix(x, trailing(p.a, j * length, j));
        const result r = call_mb03oy(&ours, &p);
        for (ptrdiff_t j = 0; j < COLS; j++)
            assert_int_equal(r.jpvt[j], j + 1);
        release_memory();
    }
}

TEST(the_diagonal_opposes_the_leading_entry)
{
    static const double cases[][4] = {
        {3, 4, -5, 1.6}, {-3, 4, 5, 1.6}, {0, 2, -2, 1}, {-7, 0, -7, 0}};
    for (int k = 0; k < 4; k++) {
        const result r = call_mb03oy(&ours, &(problem){.a = by_rows(2, 1, cases[k])});
        assert_near(r.a.data[0], cases[k][2], 0);
        assert_near(r.q_tau[0], cases[k][3], 1e-15);
    }
}

TEST(the_rejected_pivot_is_swapped_in_but_not_reduced)
{
    static const double a[] = {0, 0, 8, 1e-9, 3e-9, 0, 0, 4e-9, 0};
    static const double expected[] = {8, 0, 0, 0, 3e-9, 1e-9, 0, 4e-9, 0};
    const result r = call_mb03oy(&ours, &(problem){.a = by_rows(3, 3, a), .rcond = 1e-6});
    assert_int_equal(r.rank, 1);
    assert_memory_equal(r.jpvt, ((const integer[]){3, 2, 1}), 3 * sizeof(integer));
    /* The LAPACK engine restores the rejected column only to rounding. */
    assert_at_most(distance(r.a, by_rows(3, 3, expected)), is_all_lapack() ? 4e-9 * 0x1p-51 : 0);
    assert_true(r.sval[0] == 8.0 && r.sval[1] == 8.0);
    assert_near(r.sval[2], 5e-9, 1e-23);
}

static void expect_ranks(double rcond, double svlmax, integer strict, integer lenient)
{
    const problem p = {
        .a = by_rows(2, 2, (const double[]){4, 0, 0, 1}), .rcond = rcond, .svlmax = svlmax};
    const result r = call_mb03oy(&ours, &p);
    assert_int_equal(r.rank, strict);
    assert_int_equal(call_mb02qd(&ours, 'N', &p).rank, strict);
    assert_int_equal(call_mb02qd(&ours, 'P', &p).rank, lenient);
    assert_int_equal(call_mb03od(&ours, 'Q', &p).rank, lenient);
    assert_int_equal(call_mb03od(&ours, 'N', &p).rank, lenient);
    static const double sval[3][3] = {{4, 0, 0}, {4, 4, 1}, {4, 1, 1}};
    assert_memory_equal(r.sval, sval[strict], sizeof r.sval);
}

TEST(equality_passes_mb03od_and_fails_mb03oy)
{
    expect_ranks(0.24, 0.0, 2, 2);
    expect_ranks(0.25, 0.0, 1, 2);
    expect_ranks(0.26, 0.0, 1, 1);
    expect_ranks(1.0, 0.0, 0, 1);
}

TEST(equality_with_svlmax_passes_both)
{
    expect_ranks(0.125, 8.0, 2, 2);
    expect_ranks(0.125, 8.5, 1, 1);
    expect_ranks(0.125, 32.0, 1, 1);
    expect_ranks(0.125, 33.0, 0, 0);
}

TEST(mb03od_reads_only_the_triangle_it_is_given)
{
    const problem p = {.a = by_rows(3, 2, (const double[]){2, 0, NAN, 1, NAN, NAN}), .rcond = 5.0};
    const result r = call_mb03od(&ours, 'N', &p);
    assert_int_equal(r.rank, 1);
    assert_memory_equal(r.sval, ((const double[]){2, 2, 1}), sizeof r.sval);
    check_same_bits(r.a, p.a);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_tie_goes_to_the_first_column_and_nothing_below_means_no_reflector),
        CASE(of_two_equal_columns_the_first_in_place_is_taken),
        CASE(of_groups_of_one_size_the_first_in_place_is_taken),
        CASE(so_it_is_where_the_squares_leave_their_range),
        CASE(shifted_copies_of_a_column_tie),
        CASE(the_diagonal_opposes_the_leading_entry),
        CASE(the_rejected_pivot_is_swapped_in_but_not_reduced),
        CASE(equality_passes_mb03od_and_fails_mb03oy),
        CASE(equality_with_svlmax_passes_both),
        CASE(mb03od_reads_only_the_triangle_it_is_given)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
