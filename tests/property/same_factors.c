/* The factors follow from A alone: not from NRHS, B or JOB, and not from the routine. */
#include "support/checks.h"
#include "tuning.h"

static void check_same_factors(const result *x, const result *y)
{
    result with_same_b = *y;
    with_same_b.b = x->b;
    check_same_solution(x, &with_same_b);
}

/* LAPACK's blocks follow LDWORK. This brings it to extra more than its least for NRHS = 0. */
static ptrdiff_t up_to_fixed_work(const problem *p, ptrdiff_t extra)
{
    const ptrdiff_t mn = smaller(p->a.rows, p->a.cols);
    return extra - larger(0, mn + p->b.cols - (3 * p->a.cols + 1));
}

static void check_any_sides(rng *r, problem p)
{
    static const ptrdiff_t counts[] = {1, 2, 15, 16, 17, 70, 250};
    const ptrdiff_t most = counts[sizeof counts / sizeof *counts - 1];
    const ptrdiff_t extra = most + p.extra_work;
    FOR_EACH_MODE (mode) {
        p.b = new_matrix(p.a.rows, 0);
        p.y = NULL;
        p.extra_work = is_tuned(*mode) ? p.extra_work : up_to_fixed_work(&p, extra);
        const result alone = call_mb02qd(&ours, *mode, &p);
        for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
            p.b = times(gaussian(r, p.a.rows, counts[k]), one_in(r, 4) ? 1e-300 : 1.0);
            p.y = one_in(r, 2) ? gaussian(r, p.a.cols, most).data : NULL;
            p.extra_work = is_tuned(*mode) ? p.extra_work : up_to_fixed_work(&p, extra);
            const result solved = call_mb02qd(&ours, *mode, &p);
            check_same_factors(&alone, &solved);
        }
        p.extra_work = extra; /* DGEQP3 gets the same from MB03OD */
        const result qr = *mode == 'P' ? call_mb03od(&ours, 'Q', &p) : call_mb03oy(&ours, &p);
        assert_int_equal(qr.rank, alone.rank);
        assert_memory_equal(qr.jpvt, alone.jpvt, (size_t)p.a.cols * sizeof *qr.jpvt);
    }
}

static void check_random_problem(rng *r)
{
    const ptrdiff_t order = one_in(r, 20) ? TUNED(400, 80) : one_in(r, 2) ? 70 : 16;
    check_any_sides(r, random_problem(r, order, ORDINARY_FAMILIES));
}

TEST(the_right_hand_sides_change_no_bit_of_the_factors)
{
    for_each_seed(200, check_random_problem);
}

static void check_basis(rng *r)
{
    enum { M = 8, N = 12, RANK = 4, FREE = N - RANK };
    const matrix identity = new_matrix(N, FREE);
    for (ptrdiff_t k = 0; k < FREE; k++)
        identity.data[k + k * FREE] = 1.0;
    problem p = {.a = with_rank(r, M, N, RANK),
                 .b = new_matrix(M, FREE),
                 .rcond = 1e-10,
                 .y = identity.data};
    const matrix basis = call_mb02qd(&ours, 'N', &p).x;
    p.b = new_matrix(M, 1);
    p.y = gaussian(r, N, 1).data;
    const matrix x = call_mb02qd(&ours, 'N', &p).x;
    for (ptrdiff_t i = 0; i < N; i++) {
        double expected = 0.0;
        for (ptrdiff_t k = 0; k < FREE; k++)
            expected += *entry(basis, i, k) * p.y[k];
        assert_near(x.data[i], expected, 1e-14);
    }
}

TEST(one_call_finds_the_basis_that_the_next_takes_y_in)
{
    for_each_seed(40, check_basis);
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(the_right_hand_sides_change_no_bit_of_the_factors),
                                       CASE(one_call_finds_the_basis_that_the_next_takes_y_in)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
