/* Independent parts: the bounds on columns and rows, X beside its largest entry, and each unknown
 * of distinct indicators. counted_losses.c judges the unknowns of other parts. */
#include "support/checks.h"
#include "support/errors.h"
#include "support/parts.h"
#include "support/solution_errors.h"

#include <stdio.h>
#include <stdlib.h>

static routines slicot;

enum { ALLOWED_RATIO = 16 };

/* Our errors over SLICOT's. */
static struct {
    double column, row, orthogonality, x, unknown;
} worst;

static void check_ratio(double *record, double mine, double theirs)
{
    *record = worse(*record, error_ratio(mine, theirs));
    assert_at_most(error_ratio(mine, theirs), ALLOWED_RATIO);
}

typedef struct {
    double size;
    ptrdiff_t index;
} sized_row;

static int by_falling_size(const void *x, const void *y)
{
    const sized_row *const first = x;
    const sized_row *const second = y;
    if (first->size != second->size)
        return first->size > second->size ? -1 : 1;
    return (int)(first->index - second->index);
}

static matrix with_sorted_rows(matrix a)
{
    sized_row *const order = allocate(a.rows, sizeof *order);
    for (ptrdiff_t i = 0; i < a.rows; i++)
        order[i] = (sized_row){largest_magnitude(block(a, i, 0, 1, a.cols)), i};
    qsort(order, (size_t)a.rows, sizeof *order, by_falling_size);
    const matrix sorted = new_matrix(a.rows, a.cols);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(sorted, i, j) = *entry(a, order[i].index, j);
    return sorted;
}

static factor_errors errors_of(const routines *with, char iniper, matrix a, const known_problem *s)
{
    const problem p = {.a = a, .rcond = s->p.rcond};
    result factors = iniper == 'P' ? call_mb03od(with, 'Q', &p) : call_mb03oy(with, &p);
    assert_int_equal(factors.rank, s->rank);
    if (iniper == 'P')
        factors.rank = (integer)smaller(a.rows, a.cols); /* every reflector counts */
    return measure_errors(a, &factors, 1);
}

/* Only sorted rows have a bound of their own. */
static void check_factors(const known_problem *s, char iniper, bool sorts_rows)
{
    const matrix a = sorts_rows ? with_sorted_rows(s->p.a) : s->p.a;
    const factor_errors my = errors_of(&ours, iniper, a, s);
    const factor_errors their = errors_of(&slicot, iniper, a, s);
    check_ratio(&worst.column, my.column, their.column);
    check_ratio(&worst.orthogonality, my.orthogonality, their.orthogonality);
    if (sorts_rows)
        check_ratio(&worst.row, my.row, their.row);
}

static void check_beside_largest(const known_problem *s, double *mine, double *theirs)
{
    const double size = largest_magnitude(s->x);
    const double my = largest_magnitude(column_vector(mine, s->x.rows));
    const double their = largest_magnitude(column_vector(theirs, s->x.rows));
    check_ratio(&worst.x, my / size, their / size);
}

/* Distinct indicators stay apart in R. */
static void check_each_unknown(const known_problem *s, const double *mine, const double *theirs)
{
    for (ptrdiff_t j = 0; j < s->x.rows; j++)
        check_ratio(&worst.unknown, mine[j] / s->sizes[j], theirs[j] / s->sizes[j]);
}

static void check_parts(rng *r, const matrix *parts, ptrdiff_t count)
{
    const known_problem s = stack_with_sizes(r, &slicot, parts, count);
    const char iniper = one_in(r, 3) ? 'P' : 'N';
    check_factors(&s, iniper, one_in(r, 2));
    double *const theirs = unlucky_errors(&slicot, iniper, &s.p, s.x);
    double *const mine = errors_by_unknown(call_mb02qd(&ours, iniper, &s.p).x, s.x);
    check_beside_largest(&s, mine, theirs);
    if (s.p.a.cols == count)
        check_each_unknown(&s, mine, theirs);
}

static void check_indicators(rng *r)
{
    const ptrdiff_t count = random_between(r, 2, 60);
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
    memset(&worst, 0, sizeof worst);
    for_each_seed(count, check);
    printf("over SLICOT's errors, at most: columns %.2f, rows %.2f, Q'Q %.2f, X %.2f\n",
           worst.column, worst.row, worst.orthogonality, worst.x);
}

TEST(indicator_columns)
{
    search(80, check_indicators);
    printf("and single unknowns %.2f\n", worst.unknown);
}

TEST(tall_parts)
{
    search(60, check_tall_parts);
}

TEST(wide_parts_alone_and_among_tall_ones)
{
    search(60, check_wide_parts);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(indicator_columns), CASE(tall_parts),
                                       CASE(wide_parts_alone_and_among_tall_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
