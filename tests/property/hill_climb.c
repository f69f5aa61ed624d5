/* An attack: climbs towards the matrix Q R D on which our errors are largest beside SLICOT's. */
#include "runtime/tuning.h"
#include "support/checks.h"
#include "support/errors.h"
#include "support/structured_matrices.h"

#include <stdio.h>

static routines slicot;

enum { ALLOWED_RATIO = 16, STARTS = 8, STEPS = TUNED(24, 100) };

/* Each gene is in [0, 1]. */
enum { SHAPE, ABOVE, BAND, ROW_DECAY, COLUMN_DECAY, MIXING, COUNT, SIZE, RATIO, NOISE, GENES };

typedef struct {
    double gene[GENES];
    double ratio;
} climber;

static double between(double low, double high, double gene)
{
    return low + (high - low) * gene;
}

static double on_log_scale(double low, double high, double gene)
{
    return low * pow(high / low, gene);
}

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

static void evaluate(climber *c)
{
    enum { COLUMN_STEP = TUNED(23, 1) };
    const problem p = {.a = matrix_of(c->gene), .rcond = 1e-13};
    const result mine = call_mb03oy(&ours, &p);
    const result theirs = call_mb03oy(&slicot, &p);
    const factor_errors my = measure_errors(p.a, &mine, COLUMN_STEP);
    const factor_errors their = measure_errors(p.a, &theirs, COLUMN_STEP);
    c->ratio = fmax(error_ratio(my.column, their.column),
                    error_ratio(my.orthogonality, their.orthogonality));
    release_memory();
}

static double random_gene(rng *r)
{
    return 1e-6 * (double)random_between(r, 0, 1000000);
}

static void mutate(rng *r, climber *c)
{
    const double stride = one_in(r, 3) ? 0.3 : 0.05;
    for (int changes = 0; changes < 3; changes++) {
        double *const gene = &c->gene[random_between(r, 0, GENES - 1)];
        *gene = fmin(fmax(*gene + stride * random_normal(r), 0.0), 1.0);
    }
}

/* The best of some random starts, then steps that are kept if they lead up. A high effort makes
 * the climbs longer as well as more. */
static void climb(rng *r)
{
    const long steps = lround(STEPS * sqrt(fmax(effort(), 1.0)));
    climber best = {.ratio = -1.0};
    for (long step = -STARTS; step < steps; step++) {
        climber next = best;
        for (int g = 0; g < GENES && step < 0; g++)
            next.gene[g] = random_gene(r);
        mutate(r, &next);
        evaluate(&next);
        best = next.ratio <= best.ratio ? best : next;
    }
    printf("%.3g times SLICOT's error, with the genes", best.ratio);
    for (int g = 0; g < GENES; g++)
        printf(" %.4f", best.gene[g]);
    printf("\n");
    assert_at_most(best.ratio, ALLOWED_RATIO);
}

TEST(no_climb_finds_a_large_error)
{
    for_each_seed(TUNED(6, 20), climb);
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
