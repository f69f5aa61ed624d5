/* One problem of each fragile kind, by every route, with 1 and 20 right-hand sides. */
#include "support/fragile_problems.h"
#include "support/losses.h"
#include "support/suite.h"

#include <float.h>
#include <stdio.h>

enum { MANY_SIDES = 20 };

/* Some BLAS fuse the multiply-adds of only some rows, or sum products before they subtract. The
 * LAPACK engine then has X only to a roundoff of its largest entry. */
#define IN_NORM 1e-2

static void check_routes(known_problem k, double when_tuned, double on_lapack)
{
    k.p.initial = first_columns(k.rank / 2, k.p.a.cols);
    double errors[ROUTES] = {0.0};
    printf("%4td by %2td, NRHS %2td:", k.p.a.rows, k.p.a.cols, k.x.cols);
    for (route way = BY_N; way < ROUTES && serves(way, k.p.a); way++) {
        errors[way] = our_error_by(way, &k) * DBL_EPSILON;
        printf(" %.2g", errors[way]);
    }
    printf("\n");
    for (route way = BY_N; way < ROUTES; way++)
        assert_at_most(errors[way], is_tuned(follows_n(way) ? 'N' : 'P') ? when_tuned : on_lapack);
}

TEST(a_tie_keeps_a_huge_mean_for_last)
{
    const matrix a = indicators((const ptrdiff_t[]){1, 2, 1}, 3);
    const matrix x = by_rows(3, 1, (const double[]){2e-9, 3e-9, 2.1e7});
    check_routes((known_problem){with_solution(a, x, 1e-12, 0), x, 3, x.data, NULL}, 4e-15, 4e-15);
}

TEST(a_huge_intercept_leaves_every_row_alike)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(huge_intercept(&(rng){1}, (problem_shape){100, 8, nrhs}, 0x1p40), 2e-14,
                     IN_NORM);
}

TEST(a_huge_last_unknown_cancels_before_the_others_count)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(huge_last_unknown(&(rng){1}, 40, nrhs, 0x1p40), 4e-15, IN_NORM);
}

TEST(a_constant_regressor_does_not_spoil_other_groups)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(constant_regressor(&(rng){1}, (problem_shape){1200, 18, nrhs}, 1e9), 2e-14,
                     2e-13);
}

TEST(a_nearly_constant_column_does_not_spoil_a_dense_fit)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(nearly_constant_column(&(rng){1}, (problem_shape){3000, 60, nrhs}, 0x1p26),
                     5e-14, IN_NORM);
}

TEST(a_repeated_indicator_does_not_spoil_other_groups)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(repeated_indicator(&(rng){1}, (problem_shape){1050, 20, nrhs}, 150, 1e12),
                     2e-14, 2e-13);
}

/* The two unknowns of the triangle count as 1e7 in size, so they may be off by 2e-7. */
TEST(noisy_groups_do_not_spoil_an_ill_conditioned_part)
{
    for (ptrdiff_t nrhs = 1; nrhs <= MANY_SIDES; nrhs += MANY_SIDES - 1)
        check_routes(
            triangle_beside_noise(&(rng){1}, (problem_shape){1154, 20, nrhs}, 302, 20.0, 1e-8),
            2e-14, 2e-13);
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(a_tie_keeps_a_huge_mean_for_last),
                                       CASE(a_huge_intercept_leaves_every_row_alike),
                                       CASE(a_huge_last_unknown_cancels_before_the_others_count),
                                       CASE(a_constant_regressor_does_not_spoil_other_groups),
                                       CASE(a_nearly_constant_column_does_not_spoil_a_dense_fit),
                                       CASE(a_repeated_indicator_does_not_spoil_other_groups),
                                       CASE(noisy_groups_do_not_spoil_an_ill_conditioned_part)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
