/* Errors beside those of SLICOT's MB03OY and MB02QD, at sizes that take many steps. */
#include "support/checks.h"
#include "support/errors.h"
#include "support/solution_errors.h"
#include "support/structured_matrices.h"
#include "tuning.h"

#include <float.h>
#include <stdio.h>

static routines slicot;

/* Our errors may be so many times SLICOT's. */
enum { ORDINARY_RATIO = 4, STRUCTURED_RATIO = 8, SOLUTION_RATIO = 10 };

#define RCOND 1e-13

/* In DBL_EPSILON. Below full column rank, X depends on the pivots, which may differ on a tie. */
static double solution_error(const routines *with, const problem *p, matrix known)
{
    const result r = call_mb02qd(with, 'N', p);
    const matrix exact = r.rank == p->a.cols ? known : exact_solution(p, &r);
    return (double)(distance(r.x, exact) / (DBL_EPSILON * norm(exact)));
}

/* X's error over SLICOT's. */
static double solution_ratio(matrix a)
{
    const matrix known = gaussian(&(rng){1}, a.cols, 6);
    const problem p = {.a = a, .b = exact_product(a, known), .rcond = RCOND, .zeroed_work = true};
    return error_ratio(solution_error(&ours, &p, known), solution_error(&slicot, &p, known));
}

/* Returns our rank. */
static ptrdiff_t compare(const char *name, matrix a, double allowed, bool by_rows_too)
{
    const problem p = {.a = a, .rcond = RCOND, .has_equal_terms = a.rows > 10000};
    const result mine = call_mb03oy(&ours, &p);
    const result theirs = call_mb03oy(&slicot, &p);
    const factor_errors my = measure_errors(a, &mine, 1);
    const factor_errors their = measure_errors(a, &theirs, 1);
    const double by_columns = error_ratio(my.column, their.column);
    const double by_rows = by_rows_too ? error_ratio(my.row, their.row) : 0.0;
    const double in_q = error_ratio(my.orthogonality, their.orthogonality);
    const double in_tau = error_ratio(my.tau, their.tau);
    const double in_x = solution_ratio(a);
    printf("%-16s %5td by %3td: %5.1f eps; over SLICOT's: columns %.2f, rows %.2f, Q'Q %.2f, "
           "TAU %.2f, X %.2f\n",
           name, a.rows, a.cols, my.column, by_columns, by_rows, in_q, in_tau, in_x);
    assert_at_most(by_columns, allowed);
    assert_at_most(by_rows, allowed);
    assert_at_most(in_q, allowed);
    assert_at_most(in_tau, allowed);
    assert_at_most(in_x, SOLUTION_RATIO);
    check_truncated_qr(&p, &mine); /* the pivot rule and the rank test */
    release_memory();
    return mine.rank;
}

static const ptrdiff_t shapes[][2] = {{TUNED(150, 30), TUNED(700, 90)},
                                      {TUNED(3000, 300), TUNED(130, 40)},
                                      {TUNED(640, 100), TUNED(560, 80)},
                                      {TUNED(20000, 500), 10}};
enum { SHAPES = sizeof shapes / sizeof *shapes };

static void check_kinds(rng *r, const matrix_kind *kind, int shape_count, double allowed)
{
    for (; kind->name != NULL; kind++) {
        for (int s = 0; s < shape_count; s++) {
            if (!is_sampled())
                continue;
            const matrix a = new_matrix(shapes[s][0], shapes[s][1]);
            kind->fill(r, a);
            compare(kind->name, a, allowed, kind == users_kind("weighted_rows"));
        }
    }
}

static void check_users_matrices(rng *r)
{
    check_kinds(r, users_kinds, SHAPES, ORDINARY_RATIO);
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
        if (is_sampled())
            compare("gaussian", gaussian(r, m, n), ORDINARY_RATIO, false);
        if (is_sampled())
            compare("low rank", with_rank(r, m, n, smaller(m, n) / 2), ORDINARY_RATIO, false);
        if (!is_sampled())
            continue;
        const matrix a = new_matrix(smaller(m, 1000), n);
        fill_with_spectrum(r, a, pow(10.0, (double)random_between(r, 2, 6)));
        compare("set spectrum", a, ORDINARY_RATIO, false);
    }
}

TEST(and_so_are_dense_random_ones)
{
    for_each_seed(1, check_dense_matrices);
}

static void check_structured_matrices(rng *r)
{
    check_kinds(r, structured_kinds, SHAPES - 1, STRUCTURED_RATIO);
}

TEST(and_classical_structured_ones)
{
    for_each_seed(1, check_structured_matrices);
}

/* Any error that one step hands to the next grows geometrically on these. */
TEST(errors_do_not_multiply_from_step_to_step)
{
    const matrix band = new_matrix(1000, 400);
    fill_triangle((triangle_recipe){-0.1, 24, 1.0, 0.994}, band);
    turn_upside_down(band);
    assert_int_equal(compare("band", band, ORDINARY_RATIO, false), 365);

    const matrix triangle = new_matrix(3000, 120);
    fill_triangle((triangle_recipe){-0.1, 120, sqrt(0.99), 0.9999}, triangle);
    turn_upside_down(triangle);
    assert_int_equal(compare("triangle", triangle, ORDINARY_RATIO, false), 120);
}

/* The matrix is nearly orthogonal, and the triangle on top of its reflectors ill-conditioned. */
TEST(nor_with_the_condition_of_the_reflectors)
{
    const matrix a = new_matrix(280, 280);
    fill_triangle((triangle_recipe){0.0, 0, 1.0, 0.999}, a);
    reflect_geometrically(a, 32, -1.0, 0.7, NULL);
    assert_int_equal(compare("reflectors", a, ORDINARY_RATIO, false), 280);
}

static void check_heavy_rows(rng *r, ptrdiff_t count, double weight)
{
    const matrix a = gaussian(r, 3000, 120);
    copy_matrix(times(top_rows(a, count), weight), a);
    compare("heavy rows", a, ORDINARY_RATIO, true);
}

static void check_any_heavy_rows(rng *r)
{
    const ptrdiff_t count = random_between(r, 1, 60);
    check_heavy_rows(r, count, pow(10.0, 0.25 * (double)random_between(r, 2, 16)));
}

TEST(a_few_heavy_rows_do_not_spoil_the_others)
{
    check_heavy_rows(&(rng){1}, 5, 30.0);
    for_each_seed(4, check_any_heavy_rows);
}

int main(void)
{
    if (!load_slicot(&slicot)) {
        printf("skipped: libslicot0 is not installed\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {CASE(users_matrices_are_factored_as_accurately_as_by_slicot),
                                       CASE(and_so_are_dense_random_ones),
                                       CASE(and_classical_structured_ones),
                                       CASE(errors_do_not_multiply_from_step_to_step),
                                       CASE(nor_with_the_condition_of_the_reflectors),
                                       CASE(a_few_heavy_rows_do_not_spoil_the_others)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
