/* Problems made of parts that share no row and no unknown, and whose solutions differ by many
 * decades. No norm shows an error in a small part, so each unknown is judged by itself. */
#include "lapack/lapack.h"
#include "support/checks.h"
#include "support/errors.h"
#include "support/solution_errors.h"

#include <stdio.h>

static routines slicot;

enum { ALLOWED_RATIO = 16, MAX_SIDES = 40 };

#define RCOND 1e-12

/* Groups of equal size. X is the first value for group 0, and 1 + 0.1 g for group g. */
static void check_group_means(ptrdiff_t rows, ptrdiff_t groups, ptrdiff_t nrhs, double first)
{
    const matrix a = new_matrix(rows, groups);
    for (ptrdiff_t i = 0; i < rows; i++)
        *entry(a, i, i * groups / rows) = 1.0;
    const matrix means = new_matrix(groups, nrhs);
    for (ptrdiff_t side = 0; side < nrhs; side++)
        for (ptrdiff_t g = 0; g < groups; g++)
            *entry(means, g, side) = g == 0 ? first : 1.0 + 0.1 * (double)g;
    const problem p = {.a = a, .b = exact_product(a, means), .rcond = RCOND};
    FOR_EACH_MODE (mode) {
        const matrix x = call_mb02qd(&ours, *mode, &p).x;
        for (ptrdiff_t k = 0; k < groups * nrhs; k++)
            assert_relatively_near(*entry(x, k % groups, k / groups), means.data[k], 2e-14);
    }
}

TEST(a_large_mean_does_not_spoil_those_of_other_groups)
{
    check_group_means(3000, 10, 1, 1e12);
    check_group_means(3000, 10, 1, 1e8);
    check_group_means(4000, 40, 1, 1e12);
}

TEST(nor_with_many_right_hand_sides)
{
    check_group_means(64, 16, 15, 1e12);
    check_group_means(64, 16, 16, 1e12);
}

typedef struct {
    problem p;
    matrix x;
    double *sizes; /* for each unknown, the largest entry of its part's X */
} stacked_parts;

/* A column of ones is an indicator. */
static matrix new_part(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = gaussian(r, rows, cols);
    for (ptrdiff_t i = 0; i < rows && cols == 1; i++)
        a.data[i] = 1.0;
    return a;
}

/* Puts the parts along the diagonal. Each is solved by itself, where no other can disturb it. */
static stacked_parts stack(rng *r, const matrix *parts, ptrdiff_t count)
{
    ptrdiff_t m = 0;
    ptrdiff_t n = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        m += parts[k].rows;
        n += parts[k].cols;
    }
    const ptrdiff_t nrhs = random_between(r, 1, one_in(r, 2) ? 3 : MAX_SIDES);
    const stacked_parts s = {{.a = new_matrix(m, n), .b = new_matrix(m, nrhs), .rcond = RCOND},
                             new_matrix(n, nrhs),
                             allocate(n, sizeof(double))};
    /* Large parts that come first and are taken first leave SLICOT the most digits. */
    const bool is_sorted = !one_in(r, 3);
    const ptrdiff_t large_parts = random_between(r, 1, larger(1, count / 3));
    ptrdiff_t row = 0;
    ptrdiff_t col = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        const bool is_large = is_sorted ? k < large_parts : one_in(r, 3);
        const double size = is_large ? pow(10.0, (double)random_between(r, 4, 13)) : 1.0;
        /* No two norms tie, since the order of the pivots decides which parts mix. */
        const double weight = (is_sorted && is_large ? 2.0 : 1.0) * exp(0.1 * random_normal(r)) /
                              sqrt((double)parts[k].rows);
        const matrix a = times(parts[k], weight);
        const problem part = {
            .a = a, .b = exact_product(a, times(gaussian(r, a.cols, nrhs), size)), .rcond = RCOND};
        const result factors = call_mb03oy(&slicot, &part);
        const matrix x = exact_solution(&part, &factors);
        copy_matrix(a, trailing(s.p.a, row, col));
        copy_matrix(part.b, trailing(s.p.b, row, 0));
        copy_matrix(x, trailing(s.x, col, 0));
        for (ptrdiff_t j = 0; j < a.cols; j++)
            s.sizes[col++] = largest_magnitude(x);
        row += a.rows;
    }
    return s;
}

static double worst_ratio;

static void check_each_unknown(const stacked_parts *s, matrix x, const double *theirs)
{
    const double *const mine = errors_by_unknown(x, s->x);
    for (ptrdiff_t j = 0; j < x.rows; j++) {
        const double ratio = error_ratio(mine[j] / s->sizes[j], theirs[j] / s->sizes[j]);
        worst_ratio = worse(worst_ratio, ratio);
        assert_at_most(ratio, ALLOWED_RATIO);
    }
}

/* All that blocks promise: errors that are small beside the largest unknown. */
static void check_beside_largest(const stacked_parts *s, matrix x, double *theirs)
{
    const double size = largest_magnitude(s->x);
    const double my = largest_magnitude(column_vector(errors_by_unknown(x, s->x), x.rows));
    const double their = largest_magnitude(column_vector(theirs, x.rows));
    assert_at_most(error_ratio(my / size, their / size), ALLOWED_RATIO);
}

/* A block of pivots keeps the bound on rows, yet may leave a roundoff in an entry of R that joins
 * two parts, where SLICOT leaves its square. What that costs is measured by giving our factors to
 * LAPACK, one reflector at a time, and to SLICOT's MB02QY. */
static void allow_for_factors(const stacked_parts *s, char iniper, double *allowed)
{
    problem p = s->p;
    const result factors = iniper == 'P' ? call_mb03od(&ours, 'Q', &p) : call_mb03oy(&ours, &p);
    p.b = duplicate(p.b);
    const workspace least = {allocate(p.b.cols, sizeof(double)), p.b.cols};
    lapack_apply_qt(block(factors.a, 0, 0, p.a.rows, factors.rank), factors.q_tau, p.b, least);
    const double *const errors = errors_by_unknown(call_mb02qy(&slicot, &factors, &p).x, s->x);
    for (ptrdiff_t j = 0; j < s->x.rows; j++)
        allowed[j] = fmax(allowed[j], errors[j]);
}

static void check_parts(rng *r, const matrix *parts, ptrdiff_t count)
{
    const stacked_parts s = stack(r, parts, count);
    const char iniper = one_in(r, 3) ? 'P' : 'N';
    double *const theirs = unlucky_errors(&slicot, iniper, &s.p, s.x);
    if (s.p.a.cols > count) /* indicators need no allowance */
        allow_for_factors(&s, iniper, theirs);
    const result mine = call_mb02qd(&ours, iniper, &s.p);
    const ptrdiff_t reflectors = iniper == 'P' ? smaller(s.p.a.rows, s.p.a.cols) : mine.rank;
    if (reflectors <= MAX_UNBLOCKED_REFLECTORS || s.p.b.cols < MIN_BLOCKED_SIDES) {
        check_each_unknown(&s, mine.x, theirs);
        return;
    }
    check_beside_largest(&s, mine.x, theirs);
    problem fewer = s.p;
    fewer.b.cols = MIN_BLOCKED_SIDES - 1;
    check_each_unknown(&s, call_mb02qd(&ours, iniper, &fewer).x, theirs);
}

static void check_indicators(rng *r)
{
    const ptrdiff_t count = random_between(r, 2, 40);
    const ptrdiff_t most_rows = (one_in(r, 4) ? 3000 : 300) / count;
    matrix *const parts = allocate(count, sizeof *parts);
    for (ptrdiff_t k = 0; k < count; k++)
        parts[k] = new_part(r, random_between(r, most_rows / 2, most_rows), 1);
    check_parts(r, parts, count);
}

/* Of ten parts, so many are wide. None is nearly square, so all are well conditioned. */
static void check_dense_parts(rng *r, ptrdiff_t wide_share)
{
    const ptrdiff_t count = random_between(r, 2, 8);
    const ptrdiff_t longest = (one_in(r, 4) ? 2400 : 240) / count;
    const ptrdiff_t widest = random_between(r, 2, 12);
    matrix *const parts = allocate(count, sizeof *parts);
    for (ptrdiff_t k = 0; k < count; k++) {
        const ptrdiff_t few = random_between(r, 1, widest);
        const ptrdiff_t many = random_between(r, 2 * few, longest);
        parts[k] = random_between(r, 1, 10) <= wide_share ? new_part(r, few, smaller(many, 60))
                                                          : new_part(r, many, few);
    }
    check_parts(r, parts, count);
}

static void check_tall_parts(rng *r)
{
    check_dense_parts(r, 0);
}

static void check_wide_parts(rng *r)
{
    check_dense_parts(r, one_in(r, 2) ? 10 : 4);
}

static void search(long count, void (*check)(rng *r))
{
    worst_ratio = 0.0;
    for_each_seed(count, check);
    printf("at most %.3g times SLICOT's error\n", worst_ratio);
}

TEST(indicator_columns)
{
    search(160, check_indicators);
}

TEST(tall_parts)
{
    search(160, check_tall_parts);
}

TEST(wide_parts_alone_and_among_tall_ones)
{
    search(160, check_wide_parts);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(a_large_mean_does_not_spoil_those_of_other_groups),
                                       CASE(nor_with_many_right_hand_sides),
                                       CASE(indicator_columns), CASE(tall_parts),
                                       CASE(wide_parts_alone_and_among_tall_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
