#include "support/climb.h"

#include "support/suite.h"

#include <stdio.h>

typedef struct {
    double gene[MAX_GENES];
    double ratio;
} climber;

static void mutate(rng *r, int genes, climber *c)
{
    const double stride = one_in(r, 3) ? 0.3 : 0.05;
    for (int changes = 0; changes < 3; changes++) {
        double *const gene = &c->gene[random_between(r, 0, genes - 1)];
        *gene = fmin(fmax(*gene + stride * random_normal(r), 0.0), 1.0);
    }
}

/* The best of some random starts, then steps that are kept if they lead up. A high effort makes
 * the climbs longer as well as more. */
double climb(rng *r, int genes, long steps, double (*ratio_for)(const double *gene))
{
    enum { STARTS = 8 };
    const long end = lround((double)steps * sqrt(fmax(effort(), 1.0)));
    climber best = {.ratio = -1.0};
    for (long step = -STARTS; step < end; step++) {
        climber next = best;
        for (int g = 0; g < genes && step < 0; g++)
            next.gene[g] = 1e-6 * (double)random_between(r, 0, 1000000);
        mutate(r, genes, &next);
        next.ratio = ratio_for(next.gene);
        release_memory();
        best = next.ratio <= best.ratio ? best : next;
    }
    printf("%.3g times SLICOT's error, with the genes", best.ratio);
    for (int g = 0; g < genes; g++)
        printf(" %.6f", best.gene[g]);
    printf("\n");
    return best.ratio;
}
