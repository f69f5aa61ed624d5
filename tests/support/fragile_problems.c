#include "support/fragile_problems.h"

#include <math.h>

/* A multiple of 1/128 in (-1, 1). */
static double coarse(rng *r)
{
    return (double)random_between(r, -127, 127) / 128.0;
}

/* Entries near 1. */
static matrix coarse_solution(rng *r, problem_shape s)
{
    const matrix x = new_matrix(s.cols, s.nrhs);
    for (ptrdiff_t k = 0; k < s.cols * s.nrhs; k++)
        x.data[k] = (double)random_between(r, 24, 40) / 32.0;
    return x;
}

/* Row j of X becomes factor times row from. */
static void set_unknown(matrix x, ptrdiff_t j, double factor, ptrdiff_t from)
{
    for (ptrdiff_t side = 0; side < x.cols; side++)
        *entry(x, j, side) = factor * *entry(x, from, side);
}

/* The first so many columns are a basis. */
static known_problem solved_by(matrix a, matrix x, ptrdiff_t rank)
{
    const known_problem k = {with_solution(a, x, 1e-12, 0), x, rank,
                             allocate(a.cols, sizeof(double)), allocate(a.cols, sizeof(bool))};
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        k.sizes[j] = largest_magnitude(block(x, j, 0, 1, x.cols));
        k.is_basic[j] = j < rank;
    }
    return k;
}

static void fill_indicators(matrix a, const ptrdiff_t *members, ptrdiff_t groups)
{
    for (ptrdiff_t g = 0, i = 0; g < groups; g++)
        for (const ptrdiff_t end = i + members[g]; i < end; i++)
            *entry(a, i, g) = 1.0;
}

matrix indicators(const ptrdiff_t *members, ptrdiff_t groups)
{
    ptrdiff_t rows = 0;
    for (ptrdiff_t g = 0; g < groups; g++)
        rows += members[g];
    const matrix a = new_matrix(rows, groups);
    fill_indicators(a, members, groups);
    return a;
}

/* The first group has so many of the rows. The others share the rest, as far as it divides. */
static matrix even_groups(problem_shape s, ptrdiff_t groups, ptrdiff_t first)
{
    ptrdiff_t *const members = allocate(groups, sizeof *members);
    for (ptrdiff_t g = 0; g < groups; g++)
        members[g] = g == 0 ? first : (s.rows - first) / (groups - 1);
    const matrix a = new_matrix(s.rows, s.cols);
    fill_indicators(a, members, groups);
    return a;
}

ptrdiff_t *tied_sizes(rng *r, ptrdiff_t rows, ptrdiff_t groups)
{
    ptrdiff_t *const members = allocate(groups, sizeof *members);
    const ptrdiff_t least = larger(rows / groups - random_between(r, 0, 2), 1);
    for (ptrdiff_t g = 0; g < groups; g++)
        members[g] = least + (g + 1 < groups && one_in(r, 3) ? random_between(r, 1, 2) : 0);
    return members;
}

known_problem tied_groups(rng *r, problem_shape s, double huge)
{
    const matrix x = coarse_solution(r, s);
    for (ptrdiff_t j = 0; j < s.cols; j++) /* thirds fill every bit */
        set_unknown(x, j, (j + 1 == s.cols ? huge : 1.0) / 3.0, j);
    return solved_by(indicators(tied_sizes(r, s.rows, s.cols), s.cols), x, s.cols);
}

/* The first reflector then rounds alike in all rows, which only gives the zero row a residual. */
static matrix fit_under_zero_row(rng *r, problem_shape s)
{
    const matrix a = new_matrix(s.rows, s.cols);
    for (ptrdiff_t j = 0; j < s.cols; j++)
        for (ptrdiff_t i = 1; i < s.rows; i++)
            *entry(a, i, j) = j == 0 ? 1.0 : coarse(r);
    return a;
}

known_problem huge_intercept(rng *r, problem_shape s, double huge)
{
    const matrix x = coarse_solution(r, s);
    for (ptrdiff_t j = 0; j < s.cols; j++)
        x.data[j] = 1.0;
    set_unknown(x, 0, huge, 0);
    return solved_by(fit_under_zero_row(r, s), x, s.cols);
}

known_problem nearly_constant_column(rng *r, problem_shape s, double huge)
{
    const matrix a = fit_under_zero_row(r, s);
    for (ptrdiff_t i = 1; i < s.rows; i++)
        *entry(a, i, 1) = 0.25 + *entry(a, i, 1) / huge;
    const matrix x = coarse_solution(r, s);
    x.data[1] = 1.0;
    set_unknown(x, 1, huge, 1);
    set_unknown(x, 0, -0.25, 1);
    return solved_by(a, x, s.cols);
}

known_problem huge_last_unknown(rng *r, ptrdiff_t order, ptrdiff_t nrhs, double huge)
{
    const ptrdiff_t last = order - 1;
    const matrix a = new_matrix(order, order);
    for (ptrdiff_t j = 0; j < order; j++)
        for (ptrdiff_t i = 0; i <= j; i++)
            *entry(a, i, j) = (double)(i == j ? 4 * order - 2 * j : random_between(r, -1, 1));

    /* In column c of B, the last unknown leaves c in the other rows. */
    const matrix b = new_matrix(order, nrhs);
    const matrix x = new_matrix(order, nrhs);
    for (ptrdiff_t i = last; i >= 0; i--) {
        long double rest = 1.0L;
        for (ptrdiff_t j = i + 1; j < last; j++)
            rest -= (long double)*entry(a, i, j) * x.data[j];
        for (ptrdiff_t c = 1; c <= nrhs; c++) {
            *entry(x, i, c - 1) = i == last ? huge : (double)(rest * c / *entry(a, i, i));
            *entry(b, i, c - 1) = huge * *entry(a, i, last) + (double)(i == last ? 0 : c);
        }
    }
    known_problem k = solved_by(a, x, order);
    k.p.b = b;
    return k;
}

known_problem constant_regressor(rng *r, problem_shape s, double huge)
{
    const ptrdiff_t groups = s.cols / 2;
    s.cols = 2 * groups;
    const matrix a = even_groups(s, groups, s.rows / 3);
    for (ptrdiff_t i = 0; i < s.rows; i++) {
        *entry(a, i, s.cols - 1) = *entry(a, i, 0);
        *entry(a, i, 0) *= 3.0;
        /* Alternate signs keep even the shortest regressor far from constant. */
        for (ptrdiff_t g = 1; g < groups; g++)
            if (*entry(a, i, g) != 0.0)
                *entry(a, i, groups + g - 1) = (i % 2 == 0 ? 0.75 : -0.75) + 0.5 * coarse(r);
    }
    const matrix x = coarse_solution(r, s);
    set_unknown(x, s.cols - 1, huge, 0);
    set_unknown(x, 0, 3.0, s.cols - 1);
    return solved_by(a, x, s.cols - 1);
}

known_problem repeated_indicator(rng *r, problem_shape s, ptrdiff_t members, double huge)
{
    const matrix a = even_groups(s, s.cols - 1, members);
    copy_matrix(block(a, 0, 0, members, 1), trailing(a, 0, s.cols - 1));
    const matrix x = coarse_solution(r, s);
    set_unknown(x, 0, 0.5 * huge, 0);
    set_unknown(x, s.cols - 1, 1.0, 0);
    return solved_by(a, x, s.cols - 1);
}

/* From one row to the other, so that their mean stays as it is. */
static void move_noise(rng *r, matrix pair)
{
    for (ptrdiff_t side = 0; side < pair.cols; side++) {
        const double noise = 0.25 * coarse(r);
        *entry(pair, 0, side) -= noise;
        *entry(pair, 1, side) += noise;
    }
}

known_problem triangle_beside_noise(rng *r, problem_shape s, ptrdiff_t members, double pivot,
                                    double tiny)
{
    const ptrdiff_t groups = s.cols - 2;
    const ptrdiff_t fitted = s.rows - 2;
    const matrix a = new_matrix(s.rows, s.cols);
    copy_matrix(even_groups((problem_shape){fitted, groups, 0}, groups, members), a);
    *entry(a, fitted, groups) = pivot;
    *entry(a, fitted, groups + 1) = 7.0 * pivot / 10.0;
    *entry(a, fitted + 1, groups + 1) = tiny;
    const known_problem k = solved_by(a, coarse_solution(r, s), s.cols);
    for (ptrdiff_t g = 0; g < groups; g++)
        for (ptrdiff_t i = 1; i < fitted; i++)
            if (*entry(a, i - 1, g) != 0.0 && *entry(a, i, g) != 0.0)
                move_noise(r, block(k.p.b, i - 1, 0, 2, s.nrhs));
    /* The last reflector adds the tiny row to a residual, and rounds the sum. */
    k.sizes[groups] = k.sizes[groups + 1] = 0.1 / tiny;
    return k;
}
