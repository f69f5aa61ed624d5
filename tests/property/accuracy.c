/* Backward errors beside those of SLICOT's MB03OY, at sizes that take many blocks. */
#include "support/checks.h"
#include "support/users_matrices.h"

#include <float.h>
#include <stdio.h>

static routines slicot;

/* Ours may be this many times SLICOT's, which counts as at least LEAST_ERROR. In DBL_EPSILON. */
enum { ALLOWED_RATIO = 4, LEAST_ERROR = 5 };

typedef struct {
    double column;
    double row;
} worst_errors;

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
            for (ptrdiff_t l = 0; l < k; l++)
                g.gram[l][k] += (long double)*entry(g.v, i, l) * *entry(g.v, i, k);
        }
    }
    return g;
}

/* x = H(0) ... H(GROUP - 1) x */
static void apply_group(const reflector_group *g, long double *x)
{
    long double weights[GROUP] = {0.0L};
    for (ptrdiff_t i = 0; i < g->v.rows; i++)
        for (ptrdiff_t k = 0; k < GROUP; k++)
            weights[k] += x[i] * *entry(g->v, i, k);
    for (ptrdiff_t k = GROUP - 1; k >= 0; k--) {
        for (ptrdiff_t l = k + 1; l < GROUP; l++)
            weights[k] -= g->gram[k][l] * weights[l];
        weights[k] *= g->tau[k];
    }
    for (ptrdiff_t i = 0; i < g->v.rows; i++) {
        long double sum = x[i];
        for (ptrdiff_t k = 0; k < GROUP; k++)
            sum -= weights[k] * *entry(g->v, i, k);
        x[i] = sum;
    }
}

static double relative_error(matrix error, matrix original)
{
    const long double size = norm(error);
    return size == 0.0L ? 0.0 : (double)(size / norm(original) / DBL_EPSILON);
}

/* Of Q R - A P, each column and row relative to its own norm in A. */
static worst_errors backward_errors(matrix a, const result *r)
{
    const matrix error = new_matrix(a.rows, a.cols);
    long double *const x = allocate(a.rows, sizeof *x);
    reflector_group *const groups = allocate(r->rank / GROUP + 1, sizeof *groups);
    for (ptrdiff_t k = 0; k < r->rank; k += GROUP)
        groups[k / GROUP] = new_group(r, k);
    worst_errors worst = {0.0, 0.0};
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        const matrix original = block(a, 0, r->jpvt[j] - 1, a.rows, 1);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            x[i] = i <= j || j >= r->rank ? *entry(r->a, i, j) : 0.0;
        for (ptrdiff_t g = (smaller(j + 1, r->rank) + GROUP - 1) / GROUP - 1; g >= 0; g--)
            apply_group(groups + g, x + g * GROUP);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(error, i, j) = (double)(x[i] - original.data[i]);
        worst.column = fmax(worst.column, relative_error(block(error, 0, j, a.rows, 1), original));
    }
    for (ptrdiff_t i = 0; i < a.rows; i++)
        worst.row = fmax(worst.row,
                         relative_error(block(error, i, 0, 1, a.cols), block(a, i, 0, 1, a.cols)));
    return worst;
}

static void compare(const char *name, matrix a, bool by_rows_too)
{
    if (!is_sampled())
        return;
    const problem p = {.a = a, .rcond = 1e-13};
    const result mine = call_mb03oy(&ours, &p);
    const result theirs = call_mb03oy(&slicot, &p);
    check_truncated_qr(&p, &mine);
    const worst_errors my = backward_errors(a, &mine);
    const worst_errors their = backward_errors(a, &theirs);
    const double by_columns = my.column / fmax(their.column, LEAST_ERROR);
    const double by_rows = by_rows_too ? my.row / fmax(their.row, LEAST_ERROR) : 0.0;
    printf("%-16s %5td by %3td: %5.1f eps, %.2f of SLICOT's; by rows %.2f\n", name, a.rows, a.cols,
           my.column, by_columns, by_rows);
    assert_at_most(by_columns, ALLOWED_RATIO);
    assert_at_most(by_rows, ALLOWED_RATIO);
    release_memory();
}

static const ptrdiff_t shapes[][2] = {{150, 700}, {3000, 130}, {640, 560}, {20000, 10}};
enum { SHAPES = sizeof shapes / sizeof *shapes };

static void check_users_matrices(rng *r)
{
    for (const matrix_kind *kind = users_kinds; kind->name != NULL; kind++) {
        for (int s = 0; s < SHAPES; s++) {
            const matrix a = new_matrix(shapes[s][0], shapes[s][1]);
            kind->fill(r, a);
            compare(kind->name, a, kind == users_kind("weighted_rows"));
        }
    }
}

TEST(users_matrices_are_factored_as_accurately_as_by_slicot)
{
    for_each_seed(1, check_users_matrices);
}

static void check_dense_matrices(rng *r)
{
    for (int s = 0; s < SHAPES; s++) {
        const ptrdiff_t m = shapes[s][0];
        const ptrdiff_t n = shapes[s][1];
        compare("gaussian", gaussian(r, m, n), false);
        compare("low rank", with_rank(r, m, n, smaller(m, n) / 2), false);
        const matrix a = new_matrix(smaller(m, 1000), n);
        fill_with_spectrum(r, a, pow(10.0, (double)random_between(r, 2, 6)));
        compare("set spectrum", a, false);
    }
}

TEST(and_so_are_dense_random_ones)
{
    for_each_seed(1, check_dense_matrices);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(users_matrices_are_factored_as_accurately_as_by_slicot),
                                       CASE(and_so_are_dense_random_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
