/* slicot_lsq_solve and the functions that describe the library. */
#include "support/checks.h"
#include "support/spies.h"
#include "support/structured_matrices.h"

static int solve(matrix a, matrix b, double rcond, integer *rank, double *sval)
{
    return slicot_lsq_solve((integer)a.rows, (integer)a.cols, (integer)b.cols, a.data,
                            (integer)a.stride, b.data, (integer)b.stride, rcond, rank, sval);
}

static matrix with_room(const problem *p)
{
    const matrix b = new_matrix(larger(p->a.rows, p->a.cols), p->b.cols);
    copy_matrix(p->b, b);
    return b;
}

static void check_equals_mb02qd(rng *r)
{
    problem p = random_problem(r, 80, FAMILIES);
    p.y = NULL;
    p.svlmax = 0.0;
    if (is_all_lapack()) /* its bits follow LDWORK, and with some BLAS the strides */
        p.extra_work = p.a_padding = p.b_padding = 0;
    const result expected = call_mb02qd(&ours, 'N', &p);
    const matrix a = duplicate(p.a);
    const matrix b = with_room(&p);
    integer rank = -1;
    double sval[3];
    assert_int_equal(solve(a, b, p.rcond, &rank, sval), SLICOT_LSQ_SUCCESS);
    assert_int_equal(rank, expected.rank);
    assert_memory_equal(sval, expected.sval, sizeof sval);
    check_same_bits(a, expected.a);
    check_same_bits(b, expected.b);
}

TEST(it_gives_the_bits_of_mb02qd)
{
    for_each_seed(100, check_equals_mb02qd);
}

/* The rank without SVAL, after checking it and X against those with SVAL. */
static integer rank_either_way(matrix a, double rcond, double sval[3])
{
    const problem p = {.a = a, .b = gaussian(&(rng){1}, a.rows, 1)};
    const matrix with = with_room(&p);
    const matrix without = with_room(&p);
    integer ranks[2] = {-1, -2};
    assert_int_equal(solve(duplicate(a), with, rcond, ranks, sval), SLICOT_LSQ_SUCCESS);
    assert_int_equal(solve(duplicate(a), without, rcond, ranks + 1, NULL), SLICOT_LSQ_SUCCESS);
    assert_int_equal(ranks[0], ranks[1]);
    check_same_bits(with, without);
    return ranks[0];
}

/* Takes RCOND through every ratio at which DLAIC1 changes its mind, and around each. On Kahan's
 * triangles R's diagonal says least about that. */
static void check_near_thresholds(rng *r)
{
    static const double factors[] = {0.3, 0.51, 0.9, 1 - 4e-16, 1.0, 1 + 4e-16, 1.1, 1.99, 3.0};
    const matrix a = family_member(r, (family)random_between(r, 0, FAMILIES - 1),
                                   random_between(r, 1, 10), random_between(r, 1, 10));
    if (one_in(r, 3)) {
        const double above = 1.0 - pow(0.5, (double)random_between(r, 1, 12));
        fill_triangle((triangle_recipe){-above, a.cols, sqrt(1 - above * above), 1 - 1e-9}, a);
    }
    double sval[3];
    rank_either_way(a, 1.0, sval);
    double rcond = 0.0;
    for (int turn = 0; turn < 10 && rcond < 1.0 && rank_either_way(a, rcond, sval) > 0; turn++) {
        const double threshold = sval[1] / sval[0];
        for (size_t k = 0; k < sizeof factors / sizeof *factors; k++)
            rank_either_way(a, fmin(threshold * factors[k], 1.0), sval);
        rcond = fmax(threshold * 1.0001, 1e-300);
    }
}

TEST(without_sval_the_rank_is_still_dlaic1s)
{
    for_each_seed(1500, check_near_thresholds);
}

TEST(illegal_arguments_are_statuses_with_messages)
{
    double a[6] = {1, 2, 3, 4, 5, 7};
    double b[3] = {1, 2, 3};
    const int statuses[] = {slicot_lsq_solve(-1, 3, 1, a, 2, b, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, -1, 1, a, 2, b, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, -1, a, 2, b, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, 1, NULL, 2, b, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, 1, a, 1, b, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, 1, a, 2, NULL, 3, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, 1, a, 2, b, 2, 0.1, NULL, NULL),
                            slicot_lsq_solve(2, 3, 1, a, 2, b, 3, NAN, NULL, NULL)};
    static const char *const subjects[] = {
        "m ",
        "n ",
        "nrhs ",
        "a ",
        "lda ",
        "argument 6 is illegal: slicot_lsq_solve needs a b ",
        "argument 7 is illegal: slicot_lsq_solve needs an ldb ",
        "argument 8 is illegal: slicot_lsq_solve needs an rcond "};
    for (int i = 0; i < 8; i++) {
        assert_int_equal(statuses[i], -(i + 1));
        assert_memory_equal(slicot_lsq_status_message(statuses[i]), subjects[i],
                            strlen(subjects[i]));
    }
    assert_int_equal(take_xerbla_record().calls, 0);
    assert_true(a[0] == 1.0 && b[0] == 1.0);
    assert_int_equal(slicot_lsq_solve(0, 0, 0, NULL, 1, NULL, 1, 0.1, NULL, NULL), 0);
}

TEST(failures_leave_the_data_alone)
{
    rng r = {1};
    const problem p = {.a = gaussian(&r, 70, 70), .b = gaussian(&r, 70, 2)};
    const matrix a = duplicate(p.a);
    const matrix b = duplicate(p.b);
    heap = (heap_record){.fail_from = 1, .fail_to = 1};
    assert_int_equal(solve(a, b, 0.1, NULL, NULL), SLICOT_LSQ_OUT_OF_MEMORY);
    const integer most = (integer)INTEGER_MAX;
    assert_int_equal(slicot_lsq_solve(1, most, 1, a.data, 1, b.data, most, 0.1, NULL, NULL),
                     SLICOT_LSQ_OUT_OF_MEMORY);
    a.data[99] = p.a.data[99] = INFINITY;
    assert_int_equal(solve(a, b, 0.1, NULL, NULL), SLICOT_LSQ_NOT_FINITE);
    check_same_bits(a, p.a);
    check_same_bits(b, p.b);
    assert_int_equal(heap.live_bytes, 0);
}

TEST(the_library_describes_itself)
{
    assert_string_equal(slicot_lsq_version(), EXPECTED_VERSION);
    assert_string_equal(slicot_lsq_status_message(SLICOT_LSQ_SUCCESS), "success");
    assert_non_null(strstr(slicot_lsq_status_message(SLICOT_LSQ_NOT_FINITE), "NaN"));
    assert_non_null(strstr(slicot_lsq_status_message(SLICOT_LSQ_OUT_OF_MEMORY), "allocated"));
    assert_non_null(strstr(slicot_lsq_status_message(99), "not a status"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(it_gives_the_bits_of_mb02qd), CASE(without_sval_the_rank_is_still_dlaic1s),
        CASE(illegal_arguments_are_statuses_with_messages), CASE(failures_leave_the_data_alone),
        CASE(the_library_describes_itself)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
