/* Each kind of fragile problem beside SLICOT, from a dozen rows to a million entries. Luck plays no
 * part in them, so not one loss is allowed. */
#include "support/fragile_problems.h"
#include "support/losses.h"
#include "support/suite.h"
#include "tuning.h"

#include <stdio.h>

static routines slicot;

/* In DBL_EPSILON, with room for a poorly conditioned fit. It holds even where the BLAS makes SLICOT
 * lose digits too. */
enum { ALLOWED_ERROR = 100000 };

enum { MANY_SIDES = 20 };

typedef known_problem problem_kind(rng *r, problem_shape s);

static problem_kind *kind;
static loss_count counts[ROUTES];

static void try_shape(rng *r, problem_shape s)
{
    known_problem k = kind(r, s);
    /* Many initial columns of a wider matrix would let DGEQP3 take blocks. */
    const ptrdiff_t initial = random_between(r, 1, k.rank <= 128 ? k.rank : 8);
    k.p.initial = first_columns(initial, k.p.a.cols);
    count_losses(counts, &slicot, &k);
}

/* At least three rows to a column. */
static void try_random_shape(rng *r)
{
    const ptrdiff_t rows = random_between(r, 12, 24) << random_between(r, 0, one_in(r, 4) ? 6 : 3);
    const ptrdiff_t cols = random_between(r, 4, smaller(rows / 3, one_in(r, 4) ? 70 : 24));
    try_shape(r, (problem_shape){rows, cols, one_in(r, 2) ? 1 : MANY_SIDES});
}

static void search(problem_kind *searched)
{
    static const problem_shape large[] = {{600, 140, 1},
                                          {TUNED(5000, 500), 36, MANY_SIDES},
                                          {TUNED(50000, 1000), 20, 1},
                                          {TUNED(40001, 801), 25, MANY_SIDES}};
    kind = searched;
    memset(counts, 0, sizeof counts);
    for_each_seed(150, try_random_shape);
    for (size_t k = 0; k < sizeof large / sizeof *large; k++) {
        if (is_sampled())
            try_shape(&(rng){k + 1}, large[k]);
        release_memory();
    }
    print_losses(counts);
    for (route way = BY_N; way < ROUTES; way++) {
        assert_int_equal(counts[way].our_losses, 0);
        assert_at_most(counts[way].our_worst, ALLOWED_ERROR);
    }
}

static double power_of_two(rng *r, int low, int high)
{
    return exp2((double)random_between(r, low, high));
}

static known_problem with_ties(rng *r, problem_shape s)
{
    return tied_groups(r, s, power_of_two(r, 30, 50));
}

TEST(tied_groups_before_one_with_a_huge_mean)
{
    search(with_ties);
}

static known_problem with_intercept(rng *r, problem_shape s)
{
    return huge_intercept(r, s, power_of_two(r, 30, 39));
}

TEST(dense_fits_with_a_huge_intercept)
{
    search(with_intercept);
}

static known_problem with_last_unknown(rng *r, problem_shape s)
{
    const ptrdiff_t order = lround(sqrt((double)(s.rows * s.cols)));
    return huge_last_unknown(r, larger(order, 12), s.nrhs, power_of_two(r, 30, 40));
}

TEST(triangles_with_a_huge_last_unknown)
{
    search(with_last_unknown);
}

static known_problem with_constant_regressor(rng *r, problem_shape s)
{
    return constant_regressor(r, s, power_of_two(r, 24, 36));
}

TEST(groups_beside_one_with_a_constant_regressor)
{
    search(with_constant_regressor);
}

static known_problem with_nearly_constant_column(rng *r, problem_shape s)
{
    return nearly_constant_column(r, s, power_of_two(r, 20, 30));
}

TEST(dense_fits_with_a_nearly_constant_column)
{
    search(with_nearly_constant_column);
}

static known_problem with_repeated_indicator(rng *r, problem_shape s)
{
    const ptrdiff_t members = random_between(r, s.rows / 3 + 1, s.rows / 2); /* the most */
    return repeated_indicator(r, s, members, power_of_two(r, 30, 42));
}

TEST(groups_beside_one_with_a_repeated_indicator)
{
    search(with_repeated_indicator);
}

/* The pivot just beats the first group. It exchanges two rows exactly if its product with its
 * reciprocal is 1. */
static known_problem with_triangle(rng *r, problem_shape s)
{
    const ptrdiff_t members = random_between(r, s.rows / 4, s.rows / 2);
    double pivot = ceil(sqrt((double)members)) + (double)random_between(r, 1, 4);
    while (pivot * (1.0 / pivot) != 1.0)
        pivot++;
    return triangle_beside_noise(r, s, members, pivot, power_of_two(r, -26, -17));
}

TEST(an_ill_conditioned_part_beside_noisy_groups)
{
    search(with_triangle);
}

static void check_tied_pivots(rng *r)
{
    const ptrdiff_t groups = random_between(r, 2, one_in(r, 4) ? 70 : 12);
    const ptrdiff_t rows = groups << random_between(r, 0, one_in(r, 8) ? TUNED(9, 4) : 4);
    problem p = {.a = indicators(tied_sizes(r, rows, groups), groups), .rcond = 1e-12};
    const size_t bytes = (size_t)groups * sizeof(integer);
    assert_memory_equal(call_mb03oy(&ours, &p).jpvt, call_mb03oy(&slicot, &p).jpvt, bytes);
    p.initial = first_columns(one_in(r, 2) ? random_between(r, 1, groups) : 0, groups);
    assert_memory_equal(call_mb03od(&ours, 'Q', &p).jpvt, call_mb03od(&slicot, 'Q', &p).jpvt,
                        bytes);
}

/* No two columns ever share a row, so R is exactly diagonal and no norm changes. */
TEST(tied_groups_get_the_pivots_of_slicot)
{
    for_each_seed(200, check_tied_pivots);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(tied_groups_before_one_with_a_huge_mean),
                                       CASE(dense_fits_with_a_huge_intercept),
                                       CASE(triangles_with_a_huge_last_unknown),
                                       CASE(groups_beside_one_with_a_constant_regressor),
                                       CASE(dense_fits_with_a_nearly_constant_column),
                                       CASE(groups_beside_one_with_a_repeated_indicator),
                                       CASE(an_ill_conditioned_part_beside_noisy_groups),
                                       CASE(tied_groups_get_the_pivots_of_slicot)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
