/* Rows of very different sizes, sorted by falling size, as constraints by weights give them. Each
 * row's error, and so X's, must stay near that of SLICOT, which takes one reflector at a time. */
#include "support/checks.h"
#include "support/climb.h"
#include "support/errors.h"
#include "support/solution_errors.h"
#include "tuning.h"

#include <stdio.h>

static routines slicot;

enum { ALLOWED_RATIO = 16, MANY_SIDES = 20 };

static double worst_row_error(const routines *with, const problem *p)
{
    result factors = p->initial != NULL ? call_mb03od(with, 'Q', p) : call_mb03oy(with, p);
    if (p->initial != NULL)
        factors.rank = (integer)smaller(p->a.rows, p->a.cols); /* every reflector counts */
    return measure_errors(p->a, &factors, 1).row;
}

/* The third row holds x(2) near 1e-13. It must keep the digits that it has in SLICOT. */
static void check_pinned_unknown(ptrdiff_t cols)
{
    const matrix heavy =
        by_rows(3, 5, (const double[]){6, 0, 0, 3, 7, 5, 0, 0, 0, 5, 0, 0, 3, 0, 0});
    rng r = {1};
    const problem p = {.a = gaussian(&r, 3000, cols), .b = gaussian(&r, 3000, 1)};
    copy_matrix(times(heavy, 1e12), p.a);
    const result factors = call_mb03oy(&slicot, &p);
    const matrix exact = exact_solution(&p, &factors);
    const double size = fabs(exact.data[2]);
    const double ratio =
        error_ratio(errors_by_unknown(call_mb02qd(&ours, 'N', &p).x, exact)[2] / size,
                    unlucky_errors(&slicot, 'N', &p, exact)[2] / size);
    printf("%td columns: %.3g times SLICOT's error\n", cols, ratio);
    assert_at_most(ratio, ALLOWED_RATIO);
}

TEST(a_heavy_row_that_pins_an_unknown_near_zero)
{
    check_pinned_unknown(5);
    check_pinned_unknown(20);
}

enum { ROWS, COLS, COUNT, CLASSES, WEIGHT, PATTERN, DETAIL, INITIAL, NOISE, GENES };

/* A heavy row is dense, heavy in a few entries, or a copy of the row above, exact or not. */
static void weigh_rows(rng *r, matrix a, const double *gene)
{
    const ptrdiff_t count = lround(on_log_scale(1.0, 0.8 * (double)a.cols, gene[COUNT]));
    const ptrdiff_t classes = lround(between(1.0, 4.0, gene[CLASSES]));
    const ptrdiff_t detail = lround(on_log_scale(1.0, 20.0, gene[DETAIL]));
    const bool is_sparse = gene[PATTERN] < 0.35;
    const bool repeats = gene[PATTERN] > 0.55;
    const double blur = gene[PATTERN] > 0.85 ? 1.0 : 0.0;
    /* What rounding leaves of a copy is a false row. Above 1e8 it decides X, on both sides. */
    const double heaviest = on_log_scale(3.0, repeats ? 1e7 : 1e20, gene[WEIGHT]);
    for (ptrdiff_t i = 0; i < count; i++) {
        const ptrdiff_t class = i * classes / count;
        const double weight = pow(heaviest, 1.0 - (double)class / (double)classes);
        const matrix row = block(a, i, 0, 1, a.cols);
        if (repeats && i % (detail + 1) != 0) {
            for (ptrdiff_t j = 0; j < a.cols; j++)
                *entry(a, i, j) = *entry(a, i - 1, j) + blur * *entry(a, i, j);
        } else if (is_sparse) {
            *entry(a, i, i) = weight;
            for (ptrdiff_t k = 1; k < detail; k++)
                *entry(a, i, random_between(r, count, a.cols - 1)) = weight * random_normal(r) / 4;
        } else {
            copy_matrix(times(row, weight), row);
        }
    }
}

static double ratio_for(const double *gene)
{
    /* With more columns, the least LDWORK would not keep LAPACK to one reflector at a time. */
    const double cols = on_log_scale(TUNED(16.0, 5.0), TUNED(128.0, 40.0), gene[COLS]);
    const double rows = on_log_scale(2.0 * cols, TUNED(1200.0, 120.0), gene[ROWS]);
    rng r = {(uint64_t)(1e6 * gene[NOISE])};
    const matrix a = gaussian(&r, lround(rows), lround(cols));
    weigh_rows(&r, a, gene);
    const ptrdiff_t initial = smaller(lround(cols * between(-2.0, 1.2, gene[INITIAL])), a.cols);

    const matrix x = plain_solution(a.cols, MANY_SIDES);
    const problem many = with_solution(a, x, 0.0, initial);
    const problem few = with_solution(a, block(x, 0, 0, x.rows, 2), 0.0, initial);
    /* Three times A rounds otherwise, so SLICOT is not lucky with both. */
    const problem tripled = with_solution(times(a, 3.0), x, 0.0, initial);
    return fmax(error_ratio(fmax(error_in_x(&ours, &few, x), error_in_x(&ours, &many, x)),
                            fmax(error_in_x(&slicot, &many, x), error_in_x(&slicot, &tripled, x))),
                error_ratio(worst_row_error(&ours, &few), worst_row_error(&slicot, &few)));
}

static void climb_once(rng *r)
{
    assert_at_most(climb(r, GENES, TUNED(40, 100), ratio_for), ALLOWED_RATIO);
}

TEST(no_climb_finds_a_large_error)
{
    for_each_seed(TUNED(12, 30), climb_once);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(a_heavy_row_that_pins_an_unknown_near_zero),
                                       CASE(no_climb_finds_a_large_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
