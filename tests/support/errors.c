#include "support/errors.h"

#include "support/checks.h"

#include <float.h>

/* Reflectors in long double, so that the measure adds no error of its own. They are applied in
 * groups, as storing a long double is slow. */
enum { GROUP = 4 };

typedef struct {
    matrix v; /* from the group's first diagonal row down, with its zeros and ones */
    double tau[GROUP];
    long double gram[GROUP][GROUP];
} reflector_group;

static reflector_group new_group(const result *r, ptrdiff_t first)
{
    reflector_group g = {.v = new_matrix(r->a.rows - first, GROUP)};
    for (ptrdiff_t k = 0; k < GROUP; k++) {
        const bool exists = first + k < r->rank;
        g.tau[k] = exists ? r->q_tau[first + k] : 0.0;
        for (ptrdiff_t i = 0; i < g.v.rows; i++) {
            *entry(g.v, i, k) = exists && i > k ? *entry(r->a, first + i, first + k) : i == k;
            for (ptrdiff_t l = 0; l <= k; l++)
                g.gram[l][k] += (long double)*entry(g.v, i, l) * *entry(g.v, i, k);
        }
    }
    return g;
}

/* x = H(0) ... H(GROUP - 1) x, or the transpose of that product times x. */
static void apply_group(const reflector_group *g, bool is_transposed, long double *x)
{
    long double weights[GROUP] = {0.0L};
    for (ptrdiff_t i = 0; i < g->v.rows; i++)
        for (ptrdiff_t k = 0; k < GROUP; k++)
            weights[k] += x[i] * *entry(g->v, i, k);
    for (ptrdiff_t turn = 0; turn < GROUP; turn++) {
        const ptrdiff_t k = is_transposed ? turn : GROUP - 1 - turn;
        for (ptrdiff_t l = 0; l < GROUP; l++)
            if (is_transposed ? l < k : l > k)
                weights[k] -= g->gram[smaller(k, l)][larger(k, l)] * weights[l];
        weights[k] *= g->tau[k];
    }
    for (ptrdiff_t i = 0; i < g->v.rows; i++) {
        long double sum = x[i];
        for (ptrdiff_t k = 0; k < GROUP; k++)
            sum -= weights[k] * *entry(g->v, i, k);
        x[i] = sum;
    }
}

double worse(double x, double y)
{
    return isnan(y) ? HUGE_VAL : fmax(x, y);
}

static double relative_error(matrix error, matrix original)
{
    const long double size = norm(error);
    return size == 0.0L ? 0.0 : (double)(size / norm(original) / DBL_EPSILON);
}

static ptrdiff_t groups_for(ptrdiff_t reflectors)
{
    return (reflectors + GROUP - 1) / GROUP;
}

/* x = Q x for the reflectors of so many groups. */
static void apply_q(const reflector_group *groups, ptrdiff_t count, long double *x)
{
    for (ptrdiff_t g = count - 1; g >= 0; g--)
        apply_group(groups + g, false, x + g * GROUP);
}

static double loss_of_orthogonality(const result *r, const reflector_group *groups, ptrdiff_t j)
{
    long double *const x = allocate(r->a.rows, sizeof *x);
    x[j] = 1.0L;
    apply_q(groups, groups_for(r->rank), x);
    for (ptrdiff_t g = 0; g < groups_for(r->rank); g++)
        apply_group(groups + g, true, x + g * GROUP);
    x[j] -= 1.0L;
    long double squares = 0.0L;
    for (ptrdiff_t i = 0; i < r->a.rows; i++)
        squares += x[i] * x[i];
    return (double)sqrtl(squares) / DBL_EPSILON;
}

factor_errors measure_errors(matrix a, const result *r, ptrdiff_t step)
{
    enum { PROBES = 8 };
    factor_errors worst = {0};
    reflector_group *const groups = allocate(groups_for(r->rank), sizeof *groups);
    for (ptrdiff_t k = 0; k < r->rank; k++) {
        if (k % GROUP == 0)
            groups[k / GROUP] = new_group(r, k);
        const long double half = r->q_tau[k] * groups[k / GROUP].gram[k % GROUP][k % GROUP] / 2;
        if (r->q_tau[k] != 0.0)
            worst.tau = worse(worst.tau, (double)fabsl(half - 1) / DBL_EPSILON);
    }
    for (ptrdiff_t j = r->rank - 1; j >= 0; j -= r->rank / PROBES + 1)
        worst.orthogonality = worse(worst.orthogonality, loss_of_orthogonality(r, groups, j));

    const matrix error = new_matrix(a.rows, a.cols);
    long double *const x = allocate(a.rows, sizeof *x);
    for (ptrdiff_t j = a.cols - 1; j >= 0; j -= step) {
        const matrix original = block(a, 0, r->jpvt[j] - 1, a.rows, 1);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            x[i] = i <= j || j >= r->rank ? *entry(r->a, i, j) : 0.0;
        apply_q(groups, groups_for(smaller(j + 1, r->rank)), x);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(error, i, j) = (double)(x[i] - original.data[i]);
        worst.column = worse(worst.column, relative_error(block(error, 0, j, a.rows, 1), original));
    }
    for (ptrdiff_t i = 0; i < a.rows; i++)
        worst.row = worse(worst.row,
                          relative_error(block(error, i, 0, 1, a.cols), block(a, i, 0, 1, a.cols)));
    return worst;
}

matrix exact_qt_times(const result *factors, ptrdiff_t count, matrix c)
{
    result r = *factors;
    r.rank = (integer)count;
    reflector_group *const groups = allocate(groups_for(count), sizeof *groups);
    for (ptrdiff_t g = 0; g < groups_for(count); g++)
        groups[g] = new_group(&r, g * GROUP);
    const matrix product = new_matrix(c.rows, c.cols);
    long double *const x = allocate(c.rows, sizeof *x);
    for (ptrdiff_t j = 0; j < c.cols; j++) {
        for (ptrdiff_t i = 0; i < c.rows; i++)
            x[i] = *entry(c, i, j);
        for (ptrdiff_t g = 0; g < groups_for(count); g++)
            apply_group(groups + g, true, x + g * GROUP);
        for (ptrdiff_t i = 0; i < c.rows; i++)
            *entry(product, i, j) = (double)x[i];
    }
    return product;
}

double error_ratio(double mine, double theirs)
{
    return mine / fmax(theirs, 5.0);
}
