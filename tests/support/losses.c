#include "support/losses.h"

#include "support/errors.h"
#include "support/suite.h"

#include <stdio.h>

/* One side loses digits if an unknown has so many times the other side's error. */
enum { LOSS = 100 };

bool serves(route way, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols && way == BY_MB02QY; j++)
        for (ptrdiff_t i = j + 1; i < a.rows; i++)
            if (*entry(a, i, j) != 0.0)
                return false;
    return true;
}

static result solve_by(route way, const routines *with, problem p)
{
    if (way != BY_INITIAL_COLUMNS)
        p.initial = NULL;
    if (way == BY_SOLVE_FACTORED) {
        const result factors = call_mb02qd(with, 'N', &(problem){.a = p.a, .rcond = p.rcond});
        return call_solve_factored(&factors, &p, NULL);
    }
    if (way == BY_MB02QY) {
        const result factors = call_mb03od(with, 'N', &p);
        for (ptrdiff_t j = 0; j < p.a.cols; j++)
            factors.jpvt[j] = (integer)(j + 1);
        return call_mb02qy(with, &factors, &p);
    }
    return call_mb02qd(with, way == BY_N ? 'N' : 'P', &p);
}

/* For each unknown. */
static matrix errors_by(route way, const routines *with, const known_problem *k)
{
    const result r = solve_by(way, with, k->p);
    assert_int_equal(r.info, 0);
    assert_int_equal(r.rank, k->rank);
    double *const errors = errors_by_unknown(r.x, k->x);
    for (ptrdiff_t j = 0; j < k->x.rows; j++)
        errors[j] /= k->sizes[j];
    return column_vector(errors, k->x.rows);
}

double our_error_by(route way, const known_problem *k)
{
    return largest_magnitude(errors_by(way, &ours, k));
}

static bool loses_digits(matrix judged, matrix rival)
{
    for (ptrdiff_t j = 0; j < judged.rows; j++)
        if (error_ratio(judged.data[j], rival.data[j]) > LOSS)
            return true;
    return false;
}

void count_losses(loss_count counts[ROUTES], const routines *peer, const known_problem *k)
{
    const matrix by_n = errors_by(BY_N, peer, k);
    for (route way = BY_N; way < ROUTES && serves(way, k->p.a); way++) {
        const matrix mine = errors_by(way, &ours, k);
        const matrix theirs = follows_n(way) ? by_n : errors_by(way, peer, k);
        loss_count *const c = counts + way;
        c->problems++;
        c->our_losses += loses_digits(mine, theirs);
        c->their_losses += loses_digits(theirs, mine);
        c->our_worst = worse(c->our_worst, largest_magnitude(mine));
        c->their_worst = worse(c->their_worst, largest_magnitude(theirs));
    }
}

void print_losses(const loss_count counts[ROUTES])
{
    static const char *const names[ROUTES] = {"N", "P", "initial columns", "solve_factored",
                                              "MB02QY"};
    for (route way = BY_N; way < ROUTES && counts[way].problems > 0; way++) {
        const loss_count c = counts[way];
        printf("%-15s of %ld, we lose %ld and SLICOT %ld; at worst %.2g and %.2g eps\n", names[way],
               c.problems, c.our_losses, c.their_losses, c.our_worst, c.their_worst);
    }
}
