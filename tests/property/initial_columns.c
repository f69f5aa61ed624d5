/* Heavy rows under initial columns. The first reflector empties the copies of a repeated row, while
 * an unrelated heavy row holds the largest norm up. The light rows must keep their digits. */
#include "support/checks.h"
#include "support/errors.h"
#include "support/solution_errors.h"
#include "tuning.h"

#include <stdio.h>

static routines slicot;

/* With more initial columns, LAPACK would apply them in blocks for SLICOT. */
enum { ALLOWED_RATIO = 16, MOST_INITIAL = 32 };

/* Equal rows, heavy in one column and in a few of those that are not initial. */
static void repeat_heavy_row(rng *r, matrix rows, ptrdiff_t col, ptrdiff_t initial, double weight)
{
    const matrix row = one_in(r, 2) ? gaussian(r, 1, rows.cols) : new_matrix(1, rows.cols);
    row.data[col] = weight;
    for (ptrdiff_t k = random_between(r, col < initial ? 1 : 0, 2); k > 0; k--)
        row.data[random_between(r, initial, rows.cols - 1)] = weight * random_normal(r);
    for (ptrdiff_t i = 0; i < rows.rows; i++)
        copy_matrix(row, trailing(rows, i, 0));
}

static problem random_heavy_rows(rng *r, ptrdiff_t initial, matrix known)
{
    const ptrdiff_t n = known.rows;
    const ptrdiff_t longest = TUNED(3000, 300) + 4 * n;
    const matrix a =
        gaussian(r, random_between(r, one_in(r, 4) ? 4 * n : longest * 3 / 4, longest), n);
    /* Above 1e8, the false rows decide X, on both sides. */
    const double weight = pow(10.0, 0.5 * (double)random_between(r, 6, 14));
    /* A light initial column spreads the row on its diagonal over all the others, in SLICOT too.
     * Mostly, that row is an emptied copy. */
    ptrdiff_t row = one_in(r, 4) ? random_between(r, 2, initial) : initial;
    repeat_heavy_row(r, top_rows(a, row), 0, initial, weight);
    for (ptrdiff_t k = one_in(r, 3) ? random_between(r, 0, 3) : 1; k > 0; k--) {
        const ptrdiff_t copies = one_in(r, 4) ? 2 : 1;
        const ptrdiff_t col = random_between(r, one_in(r, 4) ? 1 : initial, n - 1);
        repeat_heavy_row(r, block(a, row, 0, copies, n), col, initial,
                         weight * exp(1.0 + random_normal(r)));
        row += copies;
    }
    return with_solution(a, known, 1e-15, initial);
}

static double worst_ratio;

static void check_few_initial_columns(rng *r)
{
    const ptrdiff_t initial = random_between(r, 2, one_in(r, 8) ? MOST_INITIAL : 6);
    const ptrdiff_t n = (one_in(r, 2) ? larger(initial, 15) : initial) + random_between(r, 2, 10);
    const matrix known = gaussian(r, n, random_between(r, 2, 6));
    const problem p = random_heavy_rows(r, initial, known);
    const double *const theirs = unlucky_errors(&slicot, 'P', &p, known);
    const double *const mine = errors_by_unknown(call_mb02qd(&ours, 'P', &p).x, known);
    for (ptrdiff_t j = 0; j < n; j++) {
        worst_ratio = worse(worst_ratio, error_ratio(mine[j], theirs[j]));
        assert_at_most(error_ratio(mine[j], theirs[j]), ALLOWED_RATIO);
    }
}

TEST(no_search_finds_a_large_error)
{
    for_each_seed(TUNED(200, 1000), check_few_initial_columns);
    printf("at most %.3g times SLICOT's error\n", worst_ratio);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(no_search_finds_a_large_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
