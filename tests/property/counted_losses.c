/* Independent parts with data of full precision. Single entries of X are as good as SLICOT's, but
 * on one problem either side may be lucky, so the tests count who loses digits. */
#include "support/losses.h"
#include "support/parts.h"
#include "support/suite.h"

#include <stdio.h>

static routines slicot;

enum { MAX_COLS = 40 };

static loss_count counts[ROUTES];

static void compare(rng *r, known_problem k)
{
    integer *const marks = allocate(k.x.rows, sizeof *marks);
    for (ptrdiff_t j = 0; j < k.x.rows; j++)
        marks[j] = k.is_basic[j] && one_in(r, 2);
    k.p.initial = marks;
    count_losses(counts, &slicot, &k);
}

/* SLICOT's losses show how much luck there is. Where it has none, we may have three. */
static void search(long count, void (*check)(rng *r))
{
    memset(counts, 0, sizeof counts);
    for_each_seed(count, check);
    print_losses(counts);
    for (route way = BY_N; way < ROUTES; way++) {
        const double theirs = (double)counts[way].their_losses;
        assert_at_most(counts[way].our_losses, theirs + 3.0 * sqrt(2.0 * theirs + 1.0));
    }
}

static double decades(rng *r, ptrdiff_t low, ptrdiff_t high)
{
    return pow(10.0, 0.01 * (double)random_between(r, 100 * low, 100 * high));
}

/* For each of so many parts. */
static ptrdiff_t rows_for(rng *r, ptrdiff_t parts)
{
    return random_between(r, 2 * (ptrdiff_t)MAX_COLS, one_in(r, 8) ? 2000 : 400) / parts + 1;
}

static matrix constant(ptrdiff_t rows, ptrdiff_t cols, double value)
{
    const matrix a = new_matrix(rows, cols);
    for (ptrdiff_t k = 0; k < rows * cols; k++)
        a.data[k] = value;
    return a;
}

/* The first group has a huge mean, and its indicator is repeated. No two groups' norms tie. */
static void check_groups(rng *r)
{
    const ptrdiff_t count = random_between(r, 2, one_in(r, 2) ? 3 : MAX_COLS - 2);
    const ptrdiff_t rows = rows_for(r, count);
    problem *const groups = allocate(count, sizeof *groups);
    for (ptrdiff_t g = 0; g < count; g++) {
        const ptrdiff_t members = g == 0 ? rows + count + random_between(r, 0, rows) : rows + g;
        groups[g].a = constant(members, g == 0 ? random_between(r, 2, 3) : 1, 1.0);
        groups[g].b = constant(members, 1, g == 0 ? decades(r, 8, 13) : decades(r, 0, 1));
    }
    compare(r, stack_parts(&slicot, groups, count, 1e-10));
}

TEST(groups_beside_one_with_a_huge_mean_and_a_repeated_column)
{
    search(200, check_groups);
}

/* The first pivot of the triangle has a single entry, and comes between those of the fit. */
static void check_triangle_beside_fit(rng *r)
{
    const ptrdiff_t rows = rows_for(r, 1);
    const matrix fit = gaussian(r, rows, random_between(r, 2, one_in(r, 2) ? 3 : MAX_COLS - 2));
    const double size = sqrt((double)rows) * 1.5 * decades(r, 0, 1);
    const matrix strong = block(fit, 0, 0, rows, random_between(r, 1, fit.cols - 1));
    copy_matrix(times(strong, 20.0 * decades(r, 0, 1)), strong);
    const matrix observed = exact_product(fit, constant(fit.cols, 1, 1.0));
    for (ptrdiff_t i = 0; i < rows; i++)
        observed.data[i] += 0.2 * random_normal(r);

    const double above = size * 0.01 * (double)random_between(r, 30, 95);
    const matrix triangle = by_rows(2, 2, (const double[]){size, above, 0, decades(r, -8, -5)});
    const problem parts[] = {{.a = fit, .b = observed},
                             {.a = triangle, .b = exact_product(triangle, constant(2, 1, 1.0))}};
    compare(r, stack_parts(&slicot, parts, 2, 1e-15));
}

TEST(an_ill_conditioned_part_beside_the_residual_of_another)
{
    search(200, check_triangle_beside_fit);
}

/* The first part is tall. The others may be wide, which makes the rank deficient. */
static void check_dense_parts(rng *r)
{
    const ptrdiff_t count = random_between(r, 2, 5);
    matrix *const parts = allocate(count, sizeof *parts);
    for (ptrdiff_t k = 0; k < count; k++) {
        const ptrdiff_t cols = random_between(r, 1, MAX_COLS / count);
        const bool is_wide = k > 0 && cols > 1 && one_in(r, 3);
        const ptrdiff_t tall = k == 0 ? rows_for(r, 1) : random_between(r, 2 * cols, 200);
        parts[k] = new_part(r, is_wide ? cols / 2 : tall, cols);
    }
    compare(r, stack_with_sizes(r, &slicot, parts, count));
}

TEST(dense_parts_whose_solutions_differ_by_many_decades)
{
    search(100, check_dense_parts);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        CASE(groups_beside_one_with_a_huge_mean_and_a_repeated_column),
        CASE(an_ill_conditioned_part_beside_the_residual_of_another),
        CASE(dense_parts_whose_solutions_differ_by_many_decades)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
