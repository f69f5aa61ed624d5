/* Against Debian's SLICOT, on inputs that no correction concerns. */
#include "support/checks.h"

#include <stdio.h>
#include <stdlib.h>

static routines slicot;

/* SLICOT's DGEQP3 call may overrun its workspace; whole pages keep the alignment. */
enum { SLACK = 512 * 16 };

static problem common_ground(rng *r, ptrdiff_t order)
{
    problem p = random_problem(r, order, ORDINARY_FAMILIES);
    while (largest_magnitude(p.a) == 0.0)
        p = random_problem(r, order, ORDINARY_FAMILIES);
    p.slack = SLACK;
    return p;
}

static void check_same_rank(const result *x, const result *y)
{
    assert_true(x->info == 0 && y->info == 0);
    assert_int_equal(x->rank, y->rank);
    assert_memory_equal(x->sval, y->sval, sizeof x->sval);
    check_same_bits(x->a, y->a);
}

/* Past the rank, SLICOT leaves other scalars, and applies them to the rows of B below X. */
static void check_same_up_to_rank(const result *x, const result *y)
{
    check_same_rank(x, y);
    assert_memory_equal(x->jpvt, y->jpvt, (size_t)x->a.cols * sizeof(integer));
    check_same_bits(column_vector(x->q_tau, x->rank), column_vector(y->q_tau, x->rank));
}

/* SLICOT 5.0, unlike 5.9.1, accepts a column whose estimates equal the threshold. */
static bool has_accepted_equality(const problem *p, const result *theirs)
{
    return theirs->rank > 0 && theirs->sval[0] * p->rcond >= theirs->sval[1];
}

static void check_mb03oy_on(const problem *p)
{
    const result factored = call_mb03oy(&ours, p);
    const result their_factored = call_mb03oy(&slicot, p);
    if (!has_accepted_equality(p, &their_factored))
        check_same_up_to_rank(&factored, &their_factored);
}

static void check_truncated_qr_on(problem p)
{
    check_mb03oy_on(&p);
    const result solved = call_mb02qd(&ours, 'N', &p);
    p.zeroed_work = true;
    const result their_solved = call_mb02qd(&slicot, 'N', &p);
    if (has_accepted_equality(&p, &their_solved))
        return;
    check_same_up_to_rank(&solved, &their_solved);
    check_same_bits(solved.x, their_solved.x);
    if (solved.rank < p.a.cols)
        check_same_bits(column_vector(solved.z_tau, solved.rank),
                        column_vector(their_solved.z_tau, solved.rank));
    if (solved.rank == smaller(p.a.rows, p.a.cols))
        check_same_bits(solved.b, their_solved.b);
    assert_near(solved.best_work, their_solved.best_work, 0);
}

static void check_lapack_engine_on(problem p)
{
    if (is_all_lapack())
        check_truncated_qr_on(p);
    const ptrdiff_t mn = smaller(p.a.rows, p.a.cols);
    const result factored = call_mb03od(&ours, 'Q', &p);
    const result their_factored = call_mb03od(&slicot, 'Q', &p);
    /* A zero initial column is a zero pivot, which SLICOT accepts. */
    if (their_factored.rank > 0 && their_factored.sval[1] == 0.0)
        return;
    check_same_rank(&factored, &their_factored);
    assert_memory_equal(factored.jpvt, their_factored.jpvt, (size_t)p.a.cols * sizeof(integer));
    assert_memory_equal(factored.q_tau, their_factored.q_tau, (size_t)mn * sizeof(double));

    const result solved = call_mb02qd(&ours, 'P', &p);
    const result their_solved = call_mb02qd(&slicot, 'P', &p);
    check_same_solution(&solved, &their_solved);

    assert_near(solved.best_work, their_solved.best_work, 0);
    p.a = factored.a;
    const result ranked = call_mb03od(&ours, 'N', &p);
    const result their_ranked = call_mb03od(&slicot, 'N', &p);
    check_same_rank(&ranked, &their_ranked);

    const result second = call_mb02qy(&ours, &factored, &p);
    const result their_second = call_mb02qy(&slicot, &factored, &p);
    check_same_rank(&second, &their_second);
    check_same_bits(second.b, their_second.b);
    if (factored.rank < p.a.cols && p.b.cols > 0)
        check_same_bits(column_vector(second.z_tau, factored.rank),
                        column_vector(their_second.z_tau, factored.rank));
}

static void check_lapack_engine(rng *r)
{
    check_lapack_engine_on(common_ground(r, one_in(r, 20) ? 250 : 30));
}

TEST(the_lapack_engine_gives_the_same_bits)
{
    for_each_seed(600, check_lapack_engine);
}

static void give_zeros_signs(rng *r, matrix a)
{
    for (ptrdiff_t k = 0; k < a.rows * a.cols; k++)
        if (a.data[k] == 0.0 && one_in(r, 2))
            a.data[k] = -0.0;
}

static matrix tied_matrix(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    static const family kinds[] = {EXACT_COPIES,    KAHAN,           EQUAL_NORMS,
                                   SPARSE_INTEGERS, SPARSE_INTEGERS, ZERO_COLUMNS};
    const matrix a = family_member(r, kinds[random_between(r, 0, 5)], rows, cols);
    for (ptrdiff_t j = one_in(r, 2) ? random_between(r, 1, cols) : cols; j < cols; j++)
        copy_matrix(block(a, 0, random_between(r, 0, j - 1), rows, 1), trailing(a, 0, j));
    give_zeros_signs(r, a);
    return a;
}

static void check_ties(rng *r)
{
    static const double rconds[] = {1e-10, 1e-10, 0.0, 0.3, 1.0 - 0x1p-53, 1.0};
    problem p = common_ground(r, one_in(r, 2) ? 4 : 24);
    p.a = tied_matrix(r, p.a.rows, p.a.cols);
    p.b = family_member(r, SPARSE_INTEGERS, p.b.rows, p.b.cols);
    give_zeros_signs(r, p.b);
    p.rcond = rconds[random_between(r, 0, 5)];
    if (largest_magnitude(p.a) > 0.0)
        check_lapack_engine_on(p);
    else if (is_all_lapack())
        check_mb03oy_on(&p);
}

TEST(so_it_does_on_ties_and_signed_zeros)
{
    for_each_seed(1500, check_ties);
}

/* DORMQR and DORMRZ take blocks past 32 reflectors, as wide as the workspace allows. */
static void check_large_problem(rng *r)
{
    const ptrdiff_t m = random_between(r, 40, 170);
    const ptrdiff_t n = random_between(r, 40, 170);
    const ptrdiff_t nrhs = random_between(r, 1, 20);
    const ptrdiff_t extras[] = {0, random_between(r, 4000, 4200 + 32 * nrhs), 20000, 20000};
    check_lapack_engine_on((problem){
        .a = one_in(r, 2) ? tied_matrix(r, m, n) : with_rank(r, m, n, random_between(r, 1, n)),
        .b = family_member(r, one_in(r, 2) ? SPARSE_INTEGERS : GAUSSIAN, m, nrhs),
        .y = one_in(r, 2) ? gaussian(r, n, nrhs).data : NULL,
        .rcond = 1e-10,
        .extra_work = extras[random_between(r, 0, 3)],
        .slack = SLACK});
}

TEST(so_it_does_where_lapack_takes_blocks)
{
    for_each_seed(60, check_large_problem);
}

/* R22 and B are as large as they may be for DORMQR to get all the reflectors. */
static void check_large_remainder(rng *r)
{
    problem p = {.a = family_member(r, SET_SPECTRUM, 70, 60),
                 .b = gaussian(r, 70, 3),
                 .rcond = 0.1,
                 .extra_work = 20000,
                 .slack = SLACK};
    const result plain = call_mb03oy(&ours, &p);
    const double in_r22 = largest_magnitude(trailing(plain.a, plain.rank, plain.rank));
    p.a = times(p.a, 0x1.fp479 / (in_r22 > 0.0 ? in_r22 : 1.0));
    p.b = times(p.b, 0x1.fp479 / largest_magnitude(p.b));
    check_truncated_qr_on(p);
}

static void check_mb03oy_at_any_scale(rng *r)
{
    const problem p = random_problem(r, 24, FAMILIES);
    if (p.a.rows > 0 && p.a.cols > 0)
        check_mb03oy_on(&p);
}

TEST(so_does_its_truncated_qr_at_extreme_scales)
{
    if (!is_all_lapack())
        skip();
    for_each_seed(20, check_large_remainder);
    for_each_seed(600, check_mb03oy_at_any_scale);
}

/* Enough free columns for DGEQP3 to go by blocks, whose size then follows from LDWORK. */
static void check_initial_columns(rng *r)
{
    const ptrdiff_t m = random_between(r, 200, 260);
    const ptrdiff_t n = random_between(r, 200, 260);
    integer *const initial = allocate(n, sizeof *initial);
    for (ptrdiff_t j = 0; j < n; j++)
        initial[j] = one_in(r, 5);
    check_lapack_engine_on((problem){.a = with_rank(r, m, n, random_between(r, 150, 260)),
                                     .b = gaussian(r, m, 3),
                                     .rcond = 1e-10,
                                     .initial = initial,
                                     .extra_work = random_between(r, 0, one_in(r, 2) ? n : 40 * n),
                                     .slack = SLACK});
}

TEST(so_it_does_with_initial_columns_and_any_workspace)
{
    for_each_seed(6, check_initial_columns);
}

/* X is as SLICOT's when A and B are scaled; SVAL and the residuals are corrected. */
static void check_scaled_solution(rng *r)
{
    problem p = common_ground(r, 20);
    const double factor = one_in(r, 2) ? 1e-297 : 1e296;
    p = (problem){.a = times(p.a, factor), .b = times(p.b, factor), .rcond = p.rcond};
    if (largest_magnitude(p.a) == 0.0)
        return;
    check_same_bits(call_mb02qd(&ours, 'P', &p).x, call_mb02qd(&slicot, 'P', &p).x);
    p.zeroed_work = true;
    if (is_all_lapack() && p.rcond < 1.0)
        check_same_bits(call_mb02qd(&ours, 'N', &p).x, call_mb02qd(&slicot, 'N', &p).x);
    const result factored = call_mb03od(&ours, 'Q', &p);
    check_same_bits(call_mb02qy(&ours, &factored, &p).x, call_mb02qy(&slicot, &factored, &p).x);
}

TEST(and_for_x_at_extreme_scales)
{
    for_each_seed(200, check_scaled_solution);
}

/* Whether rounding errors cannot decide step k of a factorization. */
static bool is_clear_pivot(const result *r, ptrdiff_t reflectors, ptrdiff_t initial, ptrdiff_t k)
{
    const matrix a = r->a;
    const long double pivot = fabs(*entry(a, k, k));
    if (pivot <= 1e-7 * norm(block(a, 0, k, k + 1, 1)) || pivot < 1e-7 * fabs(*a.data))
        return false;
    for (ptrdiff_t j = k + 1; j < a.cols && k >= initial; j++)
        if (norm(block(a, k, j, (j < reflectors ? j + 1 : a.rows) - k, 1)) > pivot * (1 - 1e-6))
            return false;
    return true;
}

static bool is_clear_rank(const problem *p, const result *r)
{
    const double least = p->rcond * fmax(r->sval[0], p->svlmax);
    const bool is_full = r->rank == smaller(p->a.rows, p->a.cols);
    return p->rcond >= 1e-13 && r->sval[1] > 100 * least && (is_full || r->sval[2] < least / 100);
}

static long clear_steps;
static long clear_ranks;

/* Returns whether the rank, too, was clear enough to compare. */
static bool check_clear_steps(const problem *p, char iniper, const result *mine,
                              const result *theirs)
{
    const ptrdiff_t reflectors = iniper == 'P' ? smaller(p->a.rows, p->a.cols) : theirs->rank;
    const ptrdiff_t steps = iniper == 'P' ? reflectors : smaller(mine->rank, theirs->rank);
    ptrdiff_t initial = 0;
    for (ptrdiff_t j = 0; j < p->a.cols && iniper == 'P' && p->initial != NULL; j++)
        initial += p->initial[j] != 0;
    bool same_signs = true;
    ptrdiff_t k = 0;
    for (; k < steps && is_clear_pivot(theirs, reflectors, initial, k); k++, clear_steps++) {
        assert_int_equal(mine->jpvt[k], theirs->jpvt[k]);
        const double diagonal = *entry(theirs->a, k, k);
        assert_relatively_near(fabs(*entry(mine->a, k, k)), fabs(diagonal), 1e-6);
        /* Near 1 or 2, tau shows a leading entry, or all below it, to be mere rounding error. */
        same_signs = same_signs && fabs(theirs->q_tau[k] - 1.5) < 0.5 - 1e-6;
        if (same_signs) {
            assert_relatively_near(*entry(mine->a, k, k), diagonal, 1e-6);
            assert_near(mine->q_tau[k], theirs->q_tau[k], 1e-6);
        }
    }
    if (!is_clear_rank(p, theirs) || k < smaller(mine->rank, theirs->rank))
        return false;
    clear_ranks++;
    assert_int_equal(mine->rank, theirs->rank);
    /* An initial column may tie with the next, and rounding then picks the singular vectors. */
    if (initial > 0 && k > 1 && fabs(fabs(*entry(mine->a, 1, 1) / *mine->a.data) - 1.0) < 1e-6)
        return true;
    assert_relatively_near(mine->sval[0], theirs->sval[0], 1e-6);
    assert_relatively_near(mine->sval[1], theirs->sval[1], 1e-6);
    return true;
}

static void check_mode(const problem *p, char iniper)
{
    const result mine = iniper == 'P' ? call_mb03od(&ours, 'Q', p) : call_mb03oy(&ours, p);
    const result theirs = iniper == 'P' ? call_mb03od(&slicot, 'Q', p) : call_mb03oy(&slicot, p);
    if (!check_clear_steps(p, iniper, &mine, &theirs))
        return;
    problem least_norm = *p;
    least_norm.y = NULL;
    const matrix my_x = call_mb02qd(&ours, iniper, &least_norm).x;
    least_norm.zeroed_work = true;
    const matrix x = call_mb02qd(&slicot, iniper, &least_norm).x;
    const double condition = theirs.sval[0] / theirs.sval[1];
    assert_at_most(distance(my_x, x), 1e-12 * condition * (norm(x) + norm(p->b) / theirs.sval[1]));
}

static void check_tuned_engine_on(const problem *p)
{
    check_mode(p, 'N');
    if (is_all_tuned())
        check_mode(p, 'P');
}

static void check_tuned_engine(rng *r)
{
    const problem p = common_ground(r, 40);
    check_tuned_engine_on(&p);
}

static void check_blocks(rng *r)
{
    const ptrdiff_t m = random_between(r, 450, 600);
    const family kind = (family)random_between(r, GAUSSIAN, NEAR_COPIES);
    check_tuned_engine_on(&(problem){.a = family_member(r, kind, m, random_between(r, 350, 500)),
                                     .b = gaussian(r, m, 1),
                                     .rcond = 1e-10});
}

TEST(the_tuned_engine_takes_the_same_pivots_where_they_are_clear)
{
    for_each_seed(1000, check_tuned_engine);
    for_each_seed(6, check_blocks);
    printf("%ld pivots and %ld ranks compared\n", clear_steps, clear_ranks);
    const double share = fmin(effort(), 1.0);
    if (getenv("SLICOT_LSQ_TEST_SEED") == NULL)
        assert_true(clear_steps > lround(5000 * share) && clear_ranks > lround(200 * share));
}

/* With some BLAS, their places decide SVAL's bits. Both are whole once a column is rejected. */
TEST(the_estimators_vectors_lie_where_slicots_do)
{
    rng r = {1};
    const problem p = {.a = with_rank(&r, 12, 9, 5), .rcond = 1e-10, .slack = SLACK};
    const result mine[] = {call_mb03od(&ours, 'Q', &p), call_mb03oy(&ours, &p)};
    const result theirs[] = {call_mb03od(&slicot, 'Q', &p), call_mb03oy(&slicot, &p)};
    for (int k = 0; k < (is_all_lapack() ? 2 : 1); k++) {
        assert_int_equal(mine[k].rank, 5);
        assert_memory_equal(mine[k].work + 1, theirs[k].work + 1, 4 * sizeof(double));
        assert_memory_equal(mine[k].work + 9, theirs[k].work + 9, 5 * sizeof(double));
    }
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest to_rounding[] = {
        CASE(the_tuned_engine_takes_the_same_pivots_where_they_are_clear)};
    const struct CMUnitTest bit_for_bit[] = {
        CASE(the_lapack_engine_gives_the_same_bits),
        CASE(so_it_does_on_ties_and_signed_zeros),
        CASE(so_it_does_where_lapack_takes_blocks),
        CASE(so_does_its_truncated_qr_at_extreme_scales),
        CASE(so_it_does_with_initial_columns_and_any_workspace),
        CASE(the_estimators_vectors_lie_where_slicots_do),
        CASE(and_for_x_at_extreme_scales)};
    return (is_all_lapack() ? 0 : cmocka_run_group_tests(to_rounding, NULL, NULL)) +
           (is_all_tuned() ? 0 : cmocka_run_group_tests(bit_for_bit, NULL, NULL));
}
