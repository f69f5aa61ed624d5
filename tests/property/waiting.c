/* Waiting changes no bit. Without scratch no column waits, so the same QR is run with and without.
 */
#include "engines/engine.h"
#include "support/checks.h"
#include "support/users_matrices.h"
#include "threads/team.h"

#include <fenv.h>

static result factor_with_scratch(const problem *given, qr_kind kind, bool has_scratch)
{
    const matrix a = duplicate(given->a);
    result r = {.a = a,
                .jpvt = allocate(a.cols, sizeof(integer)),
                .q_tau = allocate(a.cols, sizeof(double))};
    if (kind == FULL_QR)
        memcpy(r.jpvt, given->initial, (size_t)a.cols * sizeof(integer));
    qr_problem p;
    pose_qr(&p, kind, given->rcond, 0.0, a.data, (integer)a.rows, (integer)a.cols,
            (integer)a.stride);
    p.jpvt = r.jpvt;
    p.tau = r.q_tau;
    thread_team team = new_team(a.rows * a.cols, 1);
    resources with = {slicot_lsq_kernels(), &team, new_scratch(NULL, 0, a.rows * a.cols)};
    with.scratch.capacity = has_scratch ? with.scratch.capacity : 0;
    engine_call call = new_call(allocate(3 * a.cols + 1, sizeof(double)), 3 * a.cols + 1);
    call.with = &with;
    slicot_lsq_tuned_engine.factor(&call, &p);
    disband(&team);
    r.rank = (integer)p.found.rank;
    memcpy(r.sval, p.found.sval, sizeof r.sval);
    return r;
}

/* Large enough for waiting, and too tall for the copy of short columns, which takes scratch too. */
static matrix new_waiting_matrix(rng *r)
{
    const ptrdiff_t cols = random_between(r, EAGER_COLS + 1, one_in(r, 4) ? TUNED(300, 90) : 60);
    const ptrdiff_t least = larger(EAGER_WORDS / cols + 2, cols + 2L * ACROSS_MAX_ROWS);
    return new_matrix(least + random_between(r, 0, one_in(r, 8) ? 4L * SLAB_MIN_ROWS : 100), cols);
}

static void compare_schedules(rng *r, matrix a)
{
    if (*entry(a, a.rows - 1, 0) == 0.0) /* without its last rows it might be short enough */
        *entry(a, a.rows - 1, 0) = 1e-30 * *a.data + DBL_MIN;
    integer *const initial = allocate(a.cols, sizeof *initial);
    const ptrdiff_t chances = random_between(r, 1, 8);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        initial[j] = chances < 5 && one_in(r, chances);
    const problem p = {.a = a, .rcond = one_in(r, 3) ? 0.0 : 1e-10, .initial = initial};
    const qr_kind kind = one_in(r, 2) ? FULL_QR : TRUNCATED_QR;
    fesetround(one_in(r, 8) ? FE_DOWNWARD : FE_TONEAREST);
    const result eager = factor_with_scratch(&p, kind, false);
    const result lazy = factor_with_scratch(&p, kind, true);
    fesetround(FE_TONEAREST);
    assert_int_equal(lazy.rank, eager.rank);
    assert_memory_equal(lazy.jpvt, eager.jpvt, (size_t)a.cols * sizeof(integer));
    assert_memory_equal(lazy.q_tau, eager.q_tau, (size_t)a.cols * sizeof(double));
    assert_memory_equal(lazy.sval, eager.sval, sizeof lazy.sval);
    check_same_bits(lazy.a, eager.a);
}

static void check_family(rng *r)
{
    const matrix shape = new_waiting_matrix(r);
    compare_schedules(
        r, family_member(r, (family)random_between(r, 0, FAMILIES - 1), shape.rows, shape.cols));
}

TEST(on_hard_matrices)
{
    for_each_seed(TUNED(100, 600), check_family);
}

static void check_users_matrix(rng *r)
{
    ptrdiff_t kinds = 0;
    while (users_kinds[kinds].name != NULL)
        kinds++;
    const matrix a = new_waiting_matrix(r);
    users_kinds[random_between(r, 0, kinds - 1)].fill(r, a);
    compare_schedules(r, a);
}

TEST(on_users_matrices)
{
    for_each_seed(TUNED(100, 600), check_users_matrix);
}

/* The leading columns are the first pivots, and fill more than a window. The first step leaves
 * every other square within rounding of its floor. The last wears some out, and computed anew they
 * may rise above what they were while they waited. */
static void check_norms_at_their_floors(rng *r)
{
    enum { LEADING = WINDOW + 2, COLS = LEADING + 60 };
    const matrix a = new_matrix(EAGER_WORDS / COLS + COLS + 2L * ACROSS_MAX_ROWS, COLS);
    const double head = 1.0 + 0.01 * random_normal(r);
    const double floor = DOWNDATE_LIMIT * (1.0 + DOWNDATE_LIMIT) * head * head;
    for (ptrdiff_t j = 0; j < LEADING; j++)
        *entry(a, j, j) = 2.0;
    for (ptrdiff_t j = LEADING; j < COLS; j++) {
        *entry(a, 0, j) = head;
        *entry(a, LEADING - 1, j) = 5e-9 * random_normal(r);
        *entry(a, j, j) = sqrt(floor + 5e-17 * random_normal(r));
    }
    compare_schedules(r, a);
}

TEST(where_a_renewed_norm_rises)
{
    for_each_seed(200, check_norms_at_their_floors);
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(on_hard_matrices), CASE(on_users_matrices),
                                       CASE(where_a_renewed_norm_rises)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
