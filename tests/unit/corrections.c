/* Inputs on which SLICOT is wrong (docs/compatibility.md). arguments.c has the queries.
 * Each case runs with INIPER = N and P. */
#include "support/checks.h"
#include "support/spies.h"

static void check_published_solution(const result *r, double factor)
{
    static const double x[] = {-1, -31, -1, -31, -24, -58};
    assert_int_equal(r->rank, 2);
    assert_at_most(distance(r->x, times(by_rows(3, 2, x), factor / 294)), 1e-14 * factor);
}

static void check_zeros(const double *x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        assert_true(x[i] == 0.0);
}

TEST(initial_columns_stay_within_any_legal_workspace)
{
    rng r = {1};
    integer initial[376] = {0};
    for (int j = 0; j < 188; j++)
        initial[j] = 1;
    problem p = {.a = gaussian(&r, 376, 376), .b = gaussian(&r, 376, 1), .initial = initial};
    static const ptrdiff_t extras[] = {0, 1, 190, 2000, 5400, 11000};
    for (size_t i = 0; i < sizeof extras / sizeof *extras; i++) {
        if (!is_sampled())
            continue;
        p.extra_work = extras[i];
        const result factored = call_mb03od(&ours, 'Q', &p);
        check_full_qr(&p, &factored);
        for (int j = 0; j < 188; j++)
            assert_int_equal(factored.jpvt[j], j + 1);
    }
    p.extra_work = 0;
    const result solved = call_mb02qd(&ours, 'P', &p);
    check_solution(&p, 'P', &solved);
}

TEST(zero_and_empty_matrices_give_every_output)
{
    static const double y[] = {1, 2, 3, 4, 5, 6};
    static const integer orders[2][3] = {{1, 2, 3}, {3, 2, 1}};
    static const double solutions[2][6] = {{1, 4, 2, 5, 3, 6}, {3, 6, 2, 5, 1, 4}};
    rng r = {1};
    for (ptrdiff_t m = 0; m <= 4; m += 2) {
        problem p = {
            .a = new_matrix(m, 3), .b = gaussian(&r, m, 2), .initial = (integer[]){0, 0, 7}};
        FOR_EACH_MODE (mode) {
            const int which = *mode == 'P';
            p.y = NULL;
            const result least = call_mb02qd(&ours, *mode, &p);
            const result factored = which ? call_mb03od(&ours, 'Q', &p) : call_mb03oy(&ours, &p);
            p.y = y;
            const result given = call_mb02qd(&ours, *mode, &p);
            const result *const all[] = {&least, &factored, &given};
            for (int i = 0; i < 3; i++) {
                assert_true(all[i]->info == 0 && all[i]->rank == 0 && all[i]->raised == 0);
                assert_memory_equal(all[i]->jpvt, orders[which], sizeof orders[which]);
                check_zeros(all[i]->sval, 3);
                check_zeros(all[i]->q_tau, smaller(m, 3));
            }
            assert_at_most(norm(least.x), 0);
            assert_at_most(distance(given.x, by_rows(3, 2, solutions[which])), 0);
            assert_at_most(norm(call_mb02qy(&ours, &factored, &p).x), 0);
        }
    }
}

TEST(sval_is_in_the_units_of_a)
{
    static const double scales[] = {1.0, 1e-300, 1e305};
    for (int i = 0; i < 3; i++) {
        problem p = published_example(scales[i]);
        p.rcond = 1e-12;
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            check_published_solution(&r, 1.0);
            check_solution(&p, *mode, &r);
            assert_near(r.sval[0] / scales[i], 7.8659, 5e-5);
            assert_near(r.sval[1] / scales[i], 2.6698, 5e-5);
            assert_near(r.sval[2] / scales[i], 0.0, 1e-14);
        }
    }
}

TEST(svlmax_is_in_the_units_of_a)
{
    FOR_EACH_MODE (mode) {
        problem p = published_example(1e305);
        p.rcond = 1e-12;
        p.svlmax = 1e306;
        const result r = call_mb02qd(&ours, *mode, &p);
        check_published_solution(&r, 1.0);

        p = published_example(1e-300);
        p.rcond = 1e-12;
        p.svlmax = 4e-288; /* the bound falls between the two singular values */
        assert_int_equal(call_mb02qd(&ours, *mode, &p).rank, 1);
        p.svlmax = 1e308; /* too large to be scaled with A */
        const result none = call_mb02qd(&ours, *mode, &p);
        assert_true(none.rank == 0 && none.raised == 0);
    }
}

TEST(free_elements_are_in_the_units_of_x)
{
    static const double scales[][2] = {{1e-300, 1e-300}, {1e305, 1e305}, {1e-300, 1e-290}};
    for (int i = 0; i < 3; i++) {
        problem p = published_example(scales[i][0]);
        p.b = published_example(scales[i][1]).b;
        p.rcond = 1e-12;
        const double unit = scales[i][1] / scales[i][0];
        p.y = (const double[]){unit, -2 * unit};
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            check_solution(&p, *mode, &r);
            /* The null space is spanned by (1, -1, 0). */
            assert_relatively_near(fabs(*entry(r.x, 0, 0) - *entry(r.x, 1, 0)), sqrt(2) * unit,
                                   1e-13);
        }
    }
}

TEST(residuals_are_in_the_units_of_b)
{
    static const double scales[] = {1e-300, 1e300};
    for (int i = 0; i < 2; i++) {
        const problem p = {.a = by_rows(2, 1, (const double[]){1, 1}),
                           .b = times(by_rows(2, 1, (const double[]){1, 3}), scales[i])};
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            assert_relatively_near(r.b.data[0], 2 * scales[i], 1e-14);
            assert_relatively_near(fabs(r.b.data[1]), sqrt(2) * scales[i], 1e-14);
        }
    }
}

TEST(a_zero_pivot_is_rejected_even_with_rcond_zero)
{
    const problem p = {.a = by_rows(3, 2, (const double[]){1, 0, 2, 0, 3, 0}),
                       .b = by_rows(3, 1, (const double[]){1, 2, 3})};
    FOR_EACH_MODE (mode) {
        const result r = call_mb02qd(&ours, *mode, &p);
        assert_true(r.rank == 1 && r.raised == 0);
        assert_at_most(distance(r.x, by_rows(2, 1, (const double[]){1, 0})), 1e-15);
    }
    assert_int_equal(call_mb03od(&ours, 'Q', &p).rank, 1);
}

TEST(a_that_is_not_finite_is_refused_and_kept)
{
    static const double bad[] = {NAN, INFINITY, -INFINITY};
    for (int k = 0; k < 3 * 12; k++) {
        const problem p = published_example(1.0);
        p.a.data[k / 3] = bad[k % 3];
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            assert_true(r.info == -8 && r.rank == 0 && r.raised == 0);
            assert_int_equal(take_xerbla_record().calls, 0);
            assert_true(isnan(r.sval[0]) && isnan(r.sval[1]) && isnan(r.sval[2]));
            check_permutation(r.jpvt, 3);
            check_same_bits(r.a, p.a);
            check_same_bits(r.b, p.b);
        }
    }
}

TEST(a_nan_tolerance_gives_rank_zero_and_does_not_stop_the_program)
{
    for (int k = 1; k <= 3; k++) {
        problem p = published_example(1.0);
        p.rcond = k & 1 ? NAN : p.rcond;
        p.svlmax = k & 2 ? NAN : p.svlmax;
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            assert_true(r.info == (k & 1 ? -6 : -7) && r.rank == 0 && r.raised == 0);
            assert_true(isnan(r.sval[0]) && isnan(r.sval[1]) && isnan(r.sval[2]));
            check_permutation(r.jpvt, 3);
            check_same_bits(r.a, p.a);
            check_same_bits(r.b, p.b);
        }
        const result ranked[] = {call_mb03oy(&ours, &p), call_mb03od(&ours, 'Q', &p)};
        for (int i = 0; i < 2; i++) {
            assert_true(ranked[i].info == 0 && ranked[i].rank == 0);
            assert_near(ranked[i].sval[0], sqrt(39), 1e-14);
            check_permutation(ranked[i].jpvt, 3);
        }
        assert_int_equal(call_mb03od(&ours, 'N', &p).rank, 0);
        assert_int_equal(take_xerbla_record().calls, 0);
    }
}

TEST(mb02qy_takes_a_jpvt_that_is_no_permutation)
{
    static const integer most = (integer)INTEGER_MAX;
    integer orders[][3] = {{3, 5, 1}, {4, 0, -1}, {2, 2, most}, {-most - 1, 1, 3}};
    static const double solutions[][3] = {{7, 0, 5}, {0, 0, 0}, {0, 6, 0}, {6, 0, 7}};
    const matrix identity = by_rows(3, 3, (const double[]){1, 0, 0, 0, 1, 0, 0, 0, 1});
    const problem p = {.b = by_rows(3, 1, (const double[]){5, 6, 7})};
    for (int k = 0; k < 4; k++) {
        const result r =
            call_mb02qy(&ours, &(result){.a = identity, .jpvt = orders[k], .rank = 3}, &p);
        assert_int_equal(r.info, 0);
        check_same_bits(r.x, by_rows(3, 1, solutions[k]));
    }
    assert_int_equal(take_xerbla_record().calls, 0);
}

/* A few swaps, and in half of the draws a few entries that name any row, or none. */
static void check_nearly_unmoved_rows(rng *r)
{
    const integer n = (integer)random_between(r, 1, 24);
    const result factors = {.a = new_matrix(n, n), .jpvt = allocate(n, sizeof(integer)), .rank = n};
    for (ptrdiff_t i = 0; i < n; i++) {
        *entry(factors.a, i, i) = 1.0;
        const ptrdiff_t other = one_in(r, 4) ? random_between(r, 0, i) : i;
        factors.jpvt[i] = factors.jpvt[other];
        factors.jpvt[other] = (integer)(i + 1);
    }
    for (ptrdiff_t k = one_in(r, 2) ? random_between(r, 1, 3) : 0; k > 0; k--)
        factors.jpvt[random_between(r, 0, n - 1)] = (integer)random_between(r, 0, n + 1);
    const problem p = {.b = gaussian(r, n, 2)};
    const matrix expected = new_matrix(n, 2);
    for (ptrdiff_t i = 0; i < n; i++)
        if (factors.jpvt[i] >= 1 && factors.jpvt[i] <= n)
            copy_matrix(block(p.b, i, 0, 1, 2), trailing(expected, factors.jpvt[i] - 1, 0));
    check_same_bits(call_mb02qy(&ours, &factors, &p).x, expected);
}

TEST(each_row_of_x_comes_from_the_last_entry_of_jpvt_that_names_it)
{
    for_each_seed(1000, check_nearly_unmoved_rows);
}

TEST(b_that_is_not_finite_spoils_only_its_own_column)
{
    static const double bad[] = {NAN, INFINITY};
    static const double scales[] = {1.0, 1e-300, 1e300};
    for (int k = 0; k < 2 * 3; k++) {
        problem p = published_example(1.0);
        p.rcond = 1e-12;
        p.b = new_matrix(4, 3);
        copy_matrix(published_example(scales[k / 2]).b, p.b);
        *entry(p.b, 1, 2) = bad[k % 2];
        const result factored = call_mb03od(&ours, 'Q', &p);
        problem reduced = p;
        reduced.b = qt_times(&factored, 3, p.b);
        result all[] = {call_mb02qd(&ours, 'N', &p), call_mb02qd(&ours, 'P', &p),
                        call_mb02qy(&ours, &factored, &reduced)};
        for (int i = 0; i < 3; i++) {
            assert_int_equal(all[i].info, 0);
            assert_false(isfinite(*entry(all[i].x, 0, 2)));
            all[i].x.cols = 2;
            check_published_solution(&all[i], scales[k / 2]);
        }
    }
}

TEST(unused_reflectors_are_void)
{
    rng r = {1};
    problem p = {.a = with_rank(&r, 9, 5, 2), .b = gaussian(&r, 9, 2), .rcond = 1e-10};
    const result low = call_mb02qd(&ours, 'N', &p);
    check_zeros(low.q_tau + 2, 3);
    /* DWORK held NaNs. */
    assert_at_most(distance(trailing(low.b, 5, 0), trailing(qt_times(&low, 2, p.b), 5, 0)), 1e-14);

    p.a = gaussian(&r, 9, 5);
    FOR_EACH_MODE (mode)
        check_zeros(call_mb02qd(&ours, *mode, &p).z_tau, 5);
}

static void check_shortest_tau(problem p, ptrdiff_t rank)
{
    const ptrdiff_t mn = smaller(p.a.rows, p.a.cols);
    const result ample = call_mb03oy(&ours, &p);
    p.tau_cut = mn - smaller(rank + 1, mn);
    const result tight = call_mb03oy(&ours, &p);
    assert_int_equal(tight.rank, rank);
    check_same_bits(tight.a, ample.a);
    check_zeros(tight.q_tau + rank, smaller(mn - rank, 1));
    check_zeros(call_mb02qd(&ours, 'N', &p).q_tau + rank, mn - rank);
}

TEST(mb03oy_ends_tau_with_one_zero)
{
    static const ptrdiff_t shapes[][3] = {{4, 4, 0},     {9, 5, 2},      {5, 9, 4},    {6, 6, 6},
                                          {40, 30, 0},   {40, 30, 7},    {300, 12, 3}, {12, 300, 5},
                                          {150, 140, 1}, {330, 300, 70}, {90, 400, 33}};
    rng r = {1};
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        const ptrdiff_t rank = shapes[k][2];
        const problem p = {.a = new_matrix(shapes[k][0], shapes[k][1]), .rcond = 1e-10};
        for (ptrdiff_t j = 0; j < rank; j++) /* [I 0; 0 0], as TB01UY may pass */
            *entry(p.a, j, j) = 1.0;
        check_shortest_tau(p, rank);
        if (rank > 0)
            copy_matrix(with_rank(&r, p.a.rows, p.a.cols, rank), p.a);
        check_shortest_tau(p, rank);
    }
}

/* Blocks of reflectors would multiply R22 by itself and by B. */
TEST(a_large_remainder_does_not_spoil_x)
{
    static const double scales[][2] = {{1e170, 1e170}, {1e150, 1e150}, {1e155, 1e155},
                                       {1e170, 1.0},   {1e50, 1e290},  {1e300, 1e300},
                                       {1e158, 1e140}, {1e163, 1e163}};
    rng r = {1};
    const problem plain = {.a = with_rank(&r, 60, 50, 10),
                           .b = gaussian(&r, 60, 3),
                           .rcond = 1e-10,
                           .extra_work = 20000};
    const matrix x = call_mb02qd(&ours, 'P', &plain).x;
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++) {
        problem p = plain;
        p.a = times(p.a, scales[i][0]);
        p.b = times(p.b, scales[i][1]);
        FOR_EACH_MODE (mode) {
            const result large = call_mb02qd(&ours, *mode, &p);
            assert_int_equal(large.rank, 10);
            check_solution(&p, *mode, &large);
            assert_at_most(distance(times(large.x, scales[i][0] / scales[i][1]), x),
                           1e-13 * norm(x));
        }
    }
}

TEST(r22_is_in_the_units_of_a)
{
    static const double scales[] = {1e-300, 1e305};
    for (int i = 0; i < 2; i++) {
        const problem p = {.a = times(by_rows(3, 2, (const double[]){8, 0, 0, 3, 0, 4}), scales[i]),
                           .rcond = 0.9};
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            assert_int_equal(r.rank, 1);
            assert_near(norm(block(r.a, 1, 1, *mode == 'P' ? 1 : 2, 1)) / scales[i], 5, 1e-14);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(initial_columns_stay_within_any_legal_workspace),
        CASE(zero_and_empty_matrices_give_every_output),
        CASE(sval_is_in_the_units_of_a),
        CASE(svlmax_is_in_the_units_of_a),
        CASE(free_elements_are_in_the_units_of_x),
        CASE(residuals_are_in_the_units_of_b),
        CASE(a_zero_pivot_is_rejected_even_with_rcond_zero),
        CASE(a_that_is_not_finite_is_refused_and_kept),
        CASE(a_nan_tolerance_gives_rank_zero_and_does_not_stop_the_program),
        CASE(mb02qy_takes_a_jpvt_that_is_no_permutation),
        CASE(each_row_of_x_comes_from_the_last_entry_of_jpvt_that_names_it),
        CASE(b_that_is_not_finite_spoils_only_its_own_column),
        CASE(unused_reflectors_are_void),
        CASE(mb03oy_ends_tau_with_one_zero),
        CASE(a_large_remainder_does_not_spoil_x),
        CASE(r22_is_in_the_units_of_a)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
