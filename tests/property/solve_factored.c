/* slicot_lsq_solve_factored, always on read-only factors that end at guard pages. real_time.c has
 * its limits, and concurrent_callers.c its threads. */
#include "support/checks.h"
#include "support/spies.h"

#include <float.h>
#include <time.h>

static result factor(char iniper, const problem *p)
{
    const result factors = call_mb02qd(&ours, iniper, p);
    assert_int_equal(factors.info, 0);
    return read_only_factors(&factors);
}

/* X passes the checks of MB02QD's, and each residual is the part of Q'B past the rank. */
static void check_new_sides(char iniper, const result *factors, problem p)
{
    double *const residuals = allocate_guarded(p.b.cols, sizeof *residuals);
    result solved = call_solve_factored(factors, &p, residuals);
    check_same_bits(solved.x, call_solve_factored(factors, &p, NULL).x);
    const matrix qt_b = qt_times(factors, factors->rank, p.b);
    for (ptrdiff_t j = 0; j < p.b.cols; j++)
        assert_near(residuals[j], norm(block(qt_b, solved.rank, j, qt_b.rows - solved.rank, 1)),
                    64 * DBL_EPSILON * norm(block(p.b, 0, j, p.b.rows, 1)) + 64 * DBL_TRUE_MIN);
    solved.b = qt_b; /* the rows below X are not specified */
    p.y = NULL;
    check_solution(&p, iniper, &solved);
    assert_int_equal(take_xerbla_record().calls, 0);
}

static void check_random_problem(rng *r)
{
    const problem first = random_problem(r, one_in(r, 10) ? 90 : one_in(r, 2) ? 30 : 8, FAMILIES);
    const double size = largest_magnitude(first.a);
    problem next = first;
    next.b = gaussian(r, first.a.rows, random_between(r, 0, one_in(r, 4) ? 40 : 3));
    next.b = times(next.b, size > 0.0 ? fmin(size, 1e300) : 1.0);
    FOR_EACH_MODE (mode) {
        const result factors = factor(*mode, &first);
        check_new_sides(*mode, &factors, next);
    }
}

TEST(factors_from_any_call_solve_new_sides)
{
    for_each_seed(600, check_random_problem);
}

TEST(so_they_do_on_larger_shapes_and_where_allocations_fail)
{
    static const ptrdiff_t shapes[][4] = {{60, 50, 33, 15},    {60, 50, 33, 16},  {60, 50, 32, 16},
                                          {130, 150, 100, 40}, {200, 70, 70, 17}, {12, 2100, 12, 2},
                                          {3000, 20, 9, 3}};
    rng r = {1};
    slicot_lsq_set_threads(2);
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        problem p = {.a = with_rank(&r, shapes[k][0], shapes[k][1], shapes[k][2]), .rcond = 1e-10};
        const char mode = k % 2 == 0 ? 'P' : 'N';
        const result factors = factor(mode, &p);
        p.b = gaussian(&r, shapes[k][0], shapes[k][3]);
        check_new_sides(mode, &factors, p);
        const matrix x = call_solve_factored(&factors, &p, NULL).x;
        heap = (heap_record){.fail_from = 1, .fail_to = 1000000};
        const result starved = call_solve_factored(&factors, &p, NULL);
        assert_true(heap.requests > 0 || p.a.cols < 2000);
        assert_int_equal(heap.live_bytes, 0);
        heap = (heap_record){0};
        assert_int_equal(starved.info, SLICOT_LSQ_SUCCESS);
        assert_at_most(distance(starved.x, x), 1e-12 * norm(x));
    }
}

/* Column j of B was b_scale times the first of the published example. */
static void check_published_column(const result *solved, const double *residuals, ptrdiff_t j,
                                   double a_scale, double b_scale)
{
    static const double x[] = {-1, -1, -24};
    const problem p = published_example(1.0);
    double squares = 0.0;
    for (ptrdiff_t i = 0; i < 4; i++) {
        double difference = -p.b.data[i];
        for (ptrdiff_t k = 0; k < 3; k++)
            difference += *entry(p.a, i, k) * x[k] / 294;
        squares += difference * difference;
    }
    assert_near(residuals[j] / b_scale, sqrt(squares), 1e-14);
    for (ptrdiff_t k = 0; k < 3; k++)
        assert_near(*entry(solved->x, k, j) / (b_scale / a_scale), x[k] / 294, 1e-14);
}

/* Zero rows take the same problem to the vector loops. */
static void check_scales(char iniper, ptrdiff_t rows, double a_scale, double b_scale)
{
    static const double others[] = {0.0, 1.0, 1e-300, 1e300, NAN, INFINITY};
    problem p = {.a = new_matrix(rows, 3), .rcond = 1e-12};
    copy_matrix(published_example(a_scale).a, p.a);
    const result factors = factor(iniper, &p);
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        p.b = new_matrix(rows, 3);
        *entry(p.b, 0, 0) = *entry(p.b, 0, 2) = b_scale;
        *entry(p.b, 0, 1) = others[k];
        double residuals[3];
        const result solved = call_solve_factored(&factors, &p, residuals);
        assert_int_equal(solved.info, SLICOT_LSQ_SUCCESS);
        check_published_column(&solved, residuals, 0, a_scale, b_scale);
        check_published_column(&solved, residuals, 2, a_scale, b_scale);
        if (a_scale == 1.0 && isnormal(others[k]))
            check_published_column(&solved, residuals, 1, a_scale, others[k]);
        if (!isfinite(others[k]))
            assert_false(isfinite(*entry(solved.x, 0, 1)) || isfinite(residuals[1]));
    }
}

TEST(a_column_of_any_scale_is_solved_whatever_stands_beside_it)
{
    static const double scales[][2] = {{1, 1},       {1, 1e-300},      {1, 1e300},
                                       {1, 1.7e308}, {1e-300, 1e-300}, {1e305, 1e305},
                                       {1e-300, 1},  {1e300, 1},       {1e-150, 1e150}};
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++)
        FOR_EACH_MODE (mode) {
            check_scales(*mode, 4, scales[i][0], scales[i][1]);
            check_scales(*mode, 50, scales[i][0], scales[i][1]);
        }
}

TEST(a_huge_column_keeps_its_tiny_entries)
{
    const problem p = {.a = by_rows(2, 2, (const double[]){1, 0, 0, 1}),
                       .b = by_rows(2, 1, (const double[]){1e293, 1.2345678901234567e-305})};
    const result factors = factor('N', &p);
    assert_relatively_near(call_solve_factored(&factors, &p, NULL).x.data[1], p.b.data[1], 1e-15);
}

TEST(at_rank_zero_and_with_empty_sizes_x_is_zero_and_b_is_the_residual)
{
    static const ptrdiff_t sizes[] = {0, 1, 3, 20};
    static const double scales[] = {1.0, 1e-300, 1e300};
    rng r = {1};
    for (int k = 0; k < 4 * 4 * 3; k++) {
        const problem p = {.a = new_matrix(sizes[k % 4], sizes[k / 4 % 4]),
                           .b = times(gaussian(&r, sizes[k % 4], 2), scales[k / 16])};
        FOR_EACH_MODE (mode) {
            const result factors = factor(*mode, &p);
            check_new_sides(*mode, &factors, p);
            assert_at_most(norm(call_solve_factored(&factors, &p, NULL).x), 0);
        }
    }
    assert_int_equal(slicot_lsq_solve_factored(0, 0, 0, NULL, 1, NULL, 0, NULL, NULL, 1, NULL), 0);
}

TEST(an_illegal_argument_is_a_status_with_a_message_and_changes_nothing)
{
    const problem p = published_example(1.0);
    const result f = factor('N', &p);
    const double *const a = f.a.data;
    const double *const w = f.q_tau - 1;
    double *const b = duplicate(p.b).data;
    double norms[2] = {7, 7};
    const struct {
        const char *subject;
        int position;
        int status;
    } cases[] = {
        {"m is", 1, slicot_lsq_solve_factored(-1, -1, 2, a, 4, f.jpvt, 2, w, b, 4, norms)},
        {"n is", 2, slicot_lsq_solve_factored(4, -1, 2, a, 4, f.jpvt, 2, w, b, 4, norms)},
        {"nrhs is", 3, slicot_lsq_solve_factored(4, 3, -1, a, 4, f.jpvt, 2, w, b, 4, norms)},
        {"a is", 4, slicot_lsq_solve_factored(4, 3, 2, NULL, 4, f.jpvt, 2, w, b, 4, norms)},
        {"lda is", 5, slicot_lsq_solve_factored(4, 3, 2, a, 3, f.jpvt, 2, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a jpvt ", 6,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, NULL, 2, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a jpvt ", 6,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, (integer[]){1, 2, 4}, 2, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a jpvt ", 6,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, (integer[]){0, 2, 3}, 2, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a rank ", 7,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, f.jpvt, -1, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a rank ", 7,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, f.jpvt, 4, w, b, 4, norms)},
        {"slicot_lsq_solve_factored a dwork ", 8,
         slicot_lsq_solve_factored(4, 3, 2, a, 4, f.jpvt, 2, NULL, b, 4, norms)},
        {"b is", 9, slicot_lsq_solve_factored(4, 3, 2, a, 4, f.jpvt, 2, w, NULL, 4, norms)},
        {"ldb is", 10, slicot_lsq_solve_factored(4, 3, 2, a, 4, f.jpvt, 2, w, b, 3, norms)},
        {"ldb is", 10, slicot_lsq_solve_factored(2, 3, 2, a, 4, f.jpvt, 2, w, b, 2, norms)}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        assert_int_equal(cases[k].status, -cases[k].position);
        assert_non_null(strstr(slicot_lsq_status_message(cases[k].status), cases[k].subject));
    }
    assert_memory_equal(b, p.b.data, 8 * sizeof *b);
    assert_true(norms[0] == 7.0 && norms[1] == 7.0);
    assert_int_equal(take_xerbla_record().calls, 0);
}

/* One row of factors with Z = I and T11 = 1, so that X = P e1 b. */
static int status_for(const integer *jpvt, integer n)
{
    const matrix a = new_matrix(1, n);
    const matrix b = new_matrix(n, 1);
    a.data[0] = 1.0;
    b.data[0] = 7.0;
    const int status =
        slicot_lsq_solve_factored(1, n, 1, a.data, 1, jpvt, 1, (double[3]){0}, b.data, n, NULL);
    assert_true(b.data[status == 0 ? jpvt[0] - 1 : 0] == 7.0 && norm(b) == 7.0);
    assert_int_equal(heap.live_bytes, 0);
    return status;
}

static integer *shuffled(rng *r, integer n)
{
    integer *const jpvt = allocate_guarded(n, sizeof *jpvt);
    for (integer j = 0; j < n; j++) {
        const ptrdiff_t other = random_between(r, 0, j);
        jpvt[j] = jpvt[other];
        jpvt[other] = j + 1;
    }
    return jpvt;
}

TEST(only_a_permutation_is_taken_with_or_without_memory)
{
    static const integer sizes[] = {2, 3, 32, 63, 64, 65, 8192, 8193, 20000};
    rng r = {1};
    for (size_t k = 0; k < 2 * (sizeof sizes / sizeof *sizes); k++) {
        const integer n = sizes[k / 2];
        integer *const jpvt = shuffled(&r, n);
        heap = (heap_record){.fail_from = 1, .fail_to = k % 2 == 0 ? 0 : 1000000};
        assert_int_equal(status_for(jpvt, n), SLICOT_LSQ_SUCCESS);
        const integer wrong[] = {1, n / 2, n - 1, n, 0, n + 1, -(integer)INTEGER_MAX - 1};
        for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
            const integer j = jpvt[n - 1] != wrong[i] ? n - 1 : 0;
            const integer right = jpvt[j];
            jpvt[j] = wrong[i];
            assert_int_equal(status_for(jpvt, n), -6);
            jpvt[j] = right;
        }
        heap = (heap_record){0};
    }
}

TEST(without_memory_the_rows_of_x_still_find_their_places)
{
    rng r = {1};
    const problem p = {.a = gaussian(&r, 1, 20000), .b = gaussian(&r, 1, 2)};
    result factors = factor('N', &p);
    factors.jpvt = shuffled(&r, 20000);
    const matrix x = call_solve_factored(&factors, &p, NULL).x;
    heap = (heap_record){.fail_from = 1, .fail_to = 1000000};
    const matrix starved = call_solve_factored(&factors, &p, NULL).x;
    heap = (heap_record){0};
    assert_at_most(distance(starved, x), 1e-14 * norm(x));
}

/* Scratch is too small for a column of X, and P is one cycle that only rises: a walk from each row
 * to a lesser one would take most of an hour. */
TEST(a_long_cycle_takes_linear_time)
{
    enum { N = 1400000 };
    integer *const initial = allocate(N, sizeof *initial);
    const problem p = {
        .a = new_matrix(1, N), .b = by_rows(1, 1, (const double[]){1}), .initial = initial};
    for (ptrdiff_t j = 0; j < N; j++) {
        p.a.data[j] = (double)(1 + j % 2);
        initial[j] = j > 0;
    }
    const result factors = factor('P', &p);
    assert_true(factors.jpvt[0] == 2 && factors.jpvt[N - 1] == 1);
    const clock_t start = clock();
    const matrix x = call_solve_factored(&factors, &p, NULL).x;
    assert_at_most(clock() - start, 20 * CLOCKS_PER_SEC);
    assert_at_most(distance(times(x, 2.5 * N), column_vector(p.a.data, N)), 1e-9 * norm(p.a));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(factors_from_any_call_solve_new_sides),
        CASE(so_they_do_on_larger_shapes_and_where_allocations_fail),
        CASE(a_column_of_any_scale_is_solved_whatever_stands_beside_it),
        CASE(a_huge_column_keeps_its_tiny_entries),
        CASE(at_rank_zero_and_with_empty_sizes_x_is_zero_and_b_is_the_residual),
        CASE(only_a_permutation_is_taken_with_or_without_memory),
        CASE(without_memory_the_rows_of_x_still_find_their_places),
        CASE(a_long_cycle_takes_linear_time),
        CASE(an_illegal_argument_is_a_status_with_a_message_and_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
