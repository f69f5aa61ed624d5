/* Solutions against an SVD, by every route. */
#include "support/checks.h"
#include "support/reference.h"

#include <stdlib.h>

static matrix solve_by_svd(const problem *p, integer *rank)
{
    const matrix a = duplicate(p->a);
    const matrix b = new_matrix(larger(a.rows, a.cols), p->b.cols);
    copy_matrix(p->b, b);
    const integer words = (integer)(100 * (b.rows + b.cols));
    integer info = 0;
    dgelss_(INTEGER_AT(a.rows), INTEGER_AT(a.cols), INTEGER_AT(b.cols), a.data,
            INTEGER_AT(a.stride), b.data, INTEGER_AT(b.stride), allocate(b.rows, sizeof(double)),
            &p->rcond, rank, allocate(words, sizeof(double)), &words, &info);
    assert_int_equal(info, 0);
    return top_rows(b, a.cols);
}

static result solve_in_two_steps(const problem *p)
{
    const result factored = call_mb03od(&ours, 'Q', p);
    check_full_qr(p, &factored);
    problem reduced = *p;
    reduced.b = qt_times(&factored, smaller(p->a.rows, p->a.cols), p->b);
    return call_mb02qy(&ours, &factored, &reduced);
}

TEST(every_route_agrees_with_the_svd)
{
    static const ptrdiff_t shapes[][4] = {{1, 1, 1, 1},      {1, 7, 1, 2},     {7, 1, 1, 2},
                                          {4, 3, 2, 2},      {8, 8, 8, 1},     {9, 17, 9, 3},
                                          {33, 31, 30, 5},   {64, 64, 40, 64}, {20, 300, 11, 1},
                                          {300, 20, 20, 19}, {97, 75, 1, 40},  {130, 150, 70, 33}};
    static const double scales[][2] = {{1, 1}, {1e-300, 1e-295}, {1e300, 1e295}, {1e-150, 1e100}};
    rng r = {1};
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        const ptrdiff_t *const shape = shapes[k];
        const problem unscaled = {.a = with_rank(&r, shape[0], shape[1], shape[2]),
                                  .b = gaussian(&r, shape[0], shape[3]),
                                  .rcond = 1e-10};
        integer rank = 0;
        const matrix x = solve_by_svd(&unscaled, &rank);
        assert_int_equal(rank, shape[2]);
        for (int s = 0; s < 4; s++) {
            const problem p = {.a = times(unscaled.a, scales[s][0]),
                               .b = times(unscaled.b, scales[s][1]),
                               .rcond = unscaled.rcond};
            const matrix expected = times(x, scales[s][1] / scales[s][0]);
            const result all[] = {call_mb02qd(&ours, 'N', &p), call_mb02qd(&ours, 'P', &p),
                                  solve_in_two_steps(&p)};
            for (int i = 0; i < 3; i++) {
                assert_true(all[i].info == 0 && all[i].rank == rank);
                assert_at_most(distance(all[i].x, expected), 1e-10 * norm(expected));
            }
        }
    }
}

TEST(without_right_hand_sides_mb02qd_only_factors)
{
    problem p = published_example(1.0);
    FOR_EACH_MODE (mode) {
        p.b.cols = 2;
        const result solved = call_mb02qd(&ours, *mode, &p);
        p.b.cols = 0;
        check_same_bits(call_mb02qd(&ours, *mode, &p).a, solved.a);
    }
}

TEST(mb02qy_leaves_r_when_it_has_no_use_for_z)
{
    rng r = {1};
    for (ptrdiff_t nrhs = 0; nrhs <= 1; nrhs++) {
        const problem p = {.a = times(with_rank(&r, 6, 4, nrhs == 0 ? 2 : 4), 1e-300),
                           .b = gaussian(&r, 6, nrhs),
                           .rcond = 1e-10};
        const result factored = call_mb03od(&ours, 'Q', &p);
        const result solved = call_mb02qy(&ours, &factored, &p);
        for (ptrdiff_t j = 0; j < 4; j++)
            check_same_bits(block(solved.a, 0, j, j + 1, 1), block(factored.a, 0, j, j + 1, 1));
    }
}

TEST(mb02qy_solves_a_zero_r_by_zero)
{
    rng r = {1};
    const problem p = {.b = gaussian(&r, 4, 2)};
    const result factored = {.a = new_matrix(4, 3), .jpvt = (integer[]){2, 3, 1}, .rank = 2};
    const result solved = call_mb02qy(&ours, &factored, &p);
    assert_at_most(norm(solved.x) + norm(column_vector(solved.z_tau, 2)), 0);
}

TEST(the_kernel_is_the_one_asked_for)
{
    const char *const asked = getenv("SLICOT_LSQ_KERNEL");
    if (asked != NULL)
        assert_string_equal(slicot_lsq_kernel(), asked);
    assert_non_null(strstr("generic avx2 avx512 neon", slicot_lsq_kernel()));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_route_agrees_with_the_svd), CASE(without_right_hand_sides_mb02qd_only_factors),
        CASE(mb02qy_leaves_r_when_it_has_no_use_for_z), CASE(mb02qy_solves_a_zero_r_by_zero),
        CASE(the_kernel_is_the_one_asked_for)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
