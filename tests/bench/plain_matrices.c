#include "plain_matrices.h"

#include <math.h>

/* Each entry is unit times a whole number from low to high. */
static void fill_multiples(rng *r, matrix a, ptrdiff_t low, ptrdiff_t high, double unit)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = unit * (double)random_between(r, low, high);
}

/* Uniform in (0, 1). */
static void positive(rng *r, matrix a)
{
    fill_multiples(r, a, 1, INT32_MAX - 1, 1.0 / INT32_MAX);
}

static void zero_one(rng *r, matrix a)
{
    fill_multiples(r, a, 0, 1, 1.0);
}

static void ones(rng *r, matrix a)
{
    fill_multiples(r, a, 1, 1, 1.0);
}

/* Every pivot is a tie. */
static void ones_plus_eye(rng *r, matrix a)
{
    ones(r, a);
    for (ptrdiff_t k = 0; k < smaller(a.rows, a.cols); k++)
        *entry(a, k, k) += 1.0;
}

static void checkerboard(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = j % 2; i < a.rows; i += 2)
            *entry(a, i, j) = 1.0;
}

/* Of two vectors of small integers. */
static void outer_product(rng *r, matrix a)
{
    const matrix left = new_matrix(a.rows, 1);
    fill_multiples(r, left, 1, 5, 1.0);
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        const double right = (double)random_between(r, 1, 7);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = left.data[i] * right;
    }
}

static void unit_columns(rng *r, matrix a)
{
    fill_gaussian(r, a);
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        double *const x = entry(a, 0, j);
        double squares = 0.0;
        for (ptrdiff_t i = 0; i < a.rows; i++)
            squares += x[i] * x[i];
        const double norm = sqrt(squares);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            x[i] /= norm;
    }
}

/* From 1 to half the count, log-uniform. */
static ptrdiff_t random_period(rng *r, ptrdiff_t count)
{
    return lround(pow(fmax(0.5 * (double)count, 1.0), (double)random_between(r, 0, 100) / 100.0));
}

static void fill_tiled(rng *r, matrix a, ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix tile = gaussian(r, rows, cols);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = *entry(tile, i % rows, j % cols);
}

static void repeated_columns(rng *r, matrix a)
{
    fill_tiled(r, a, a.rows, random_period(r, a.cols));
}

static void repeated_rows(rng *r, matrix a)
{
    fill_tiled(r, a, random_period(r, a.rows), a.cols);
}

/* The indicators of groups of random sizes, with the rows sorted by group. */
static void sorted_groups(rng *r, matrix a)
{
    ptrdiff_t group = 0;
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        *entry(a, i, group) = 1.0;
        group += random_between(r, 1, a.rows - i) < a.cols - group;
    }
}

const matrix_kind plain_kinds[] = {{"positive", positive},
                                   {"zero_one", zero_one},
                                   {"ones", ones},
                                   {"ones_plus_eye", ones_plus_eye},
                                   {"checkerboard", checkerboard},
                                   {"outer_product", outer_product},
                                   {"unit_columns", unit_columns},
                                   {"repeated_columns", repeated_columns},
                                   {"repeated_rows", repeated_rows},
                                   {"sorted_groups", sorted_groups},
                                   {NULL, NULL}};
