/* An attack: climbs towards the matrix Q R D on which our errors are largest beside SLICOT's. */
#include "support/checks.h"
#include "support/climb.h"
#include "support/errors.h"
#include "support/structured_matrices.h"
#include "tuning.h"

#include <stdio.h>

static routines slicot;

enum { ALLOWED_RATIO = 16, STEPS = TUNED(24, 100) };

enum { SHAPE, ABOVE, BAND, ROW_DECAY, COLUMN_DECAY, MIXING, COUNT, SIZE, RATIO, NOISE, GENES };

static matrix matrix_of(const double *gene)
{
    const double words = TUNED(130000.0, 2500.0);
    const double rows = sqrt(words * on_log_scale(0.5, 12.0, gene[SHAPE]));
    const matrix a = new_matrix(lround(rows), lround(words / rows));

    /* Kahan's triangle has rows that fall by sqrt(1 - above^2). */
    const double above = 0.4 * pow(between(-1.0, 0.7, gene[ABOVE]), 3);
    const double kahans_share = fmax(between(-1.0, 1.2, gene[ROW_DECAY]), 0.0);
    fill_triangle((triangle_recipe){above, lround(on_log_scale(2.0, (double)a.cols, gene[BAND])),
                                    sqrt(1.0 - kahans_share * above * above),
                                    1.0 - on_log_scale(1e-5, 3e-2, gene[COLUMN_DECAY])},
                  a);

    if (gene[MIXING] < 0.5)
        turn_upside_down(a);
    rng noise = {(uint64_t)(1e6 * gene[NOISE])};
    if (gene[MIXING] > 0.3)
        reflect_geometrically(a, lround(between(1.0, 64.0, gene[COUNT])),
                              between(-1.5, 1.0, gene[SIZE]), between(0.2, 1.0, gene[RATIO]),
                              gene[NOISE] > 0.8 ? &noise : NULL);
    return a;
}

static double ratio_for(const double *gene)
{
    enum { COLUMN_STEP = TUNED(23, 1) };
    const problem p = {.a = matrix_of(gene), .rcond = 1e-13};
    const result mine = call_mb03oy(&ours, &p);
    const result theirs = call_mb03oy(&slicot, &p);
    const factor_errors my = measure_errors(p.a, &mine, COLUMN_STEP);
    const factor_errors their = measure_errors(p.a, &theirs, COLUMN_STEP);
    return fmax(error_ratio(my.column, their.column),
                error_ratio(my.orthogonality, their.orthogonality));
}

static void climb_once(rng *r)
{
    assert_at_most(climb(r, GENES, STEPS, ratio_for), ALLOWED_RATIO);
}

TEST(no_climb_finds_a_large_error)
{
    for_each_seed(TUNED(6, 20), climb_once);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(no_climb_finds_a_large_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
