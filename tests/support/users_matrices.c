#include "support/users_matrices.h"

#include <math.h>
#include <string.h>

/* Number i of count points, evenly spread inside [0, 1]. */
static double grid(ptrdiff_t i, ptrdiff_t count)
{
    return ((double)i + 0.5) / (double)count;
}

/* A descriptor system's E: its last fifth is zero. */
static void identity(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t k = 0; k < smaller(a.rows, a.cols) * 4 / 5; k++)
        *entry(a, k, k) = 1.0;
}

static void zeros_below(rng *r, matrix a)
{
    fill_gaussian(r, top_rows(a, smaller(a.rows / 3, a.cols)));
}

/* As the R of a Gaussian matrix with twice as many rows as columns. */
static void triangle(rng *r, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        fill_gaussian(r, block(a, 0, j, smaller(j, a.rows), 1));
        if (j < a.rows)
            *entry(a, j, j) = sqrt((double)(2 * a.cols - j));
    }
}

/* As the R of a pivoted QR: the pivots are already in order. */
static void sorted_triangle(rng *r, matrix a)
{
    triangle(r, a);
    for (ptrdiff_t k = 0; k < smaller(a.rows, a.cols); k++)
        *entry(a, k, k) *= (double)(a.cols - k) + 3.0;
}

static void radial(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = exp(-100.0 * pow(grid(i, a.rows) - pow(grid(j, a.cols), 1.1), 2));
}

static void cauchy(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = 1.0 / (grid(i, a.rows) + grid(j, a.cols));
}

/* A Toeplitz matrix that smooths over a sixth of its shorter side. */
static void smoothing(rng *r, matrix a)
{
    (void)r;
    const double width = (double)smaller(a.rows, a.cols) / 6.0;
    const double centre = 0.5 * (double)(a.rows - a.cols) + 0.3;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = 1.0 / (1.0 + pow(((double)(i - j) - centre) / width, 2));
}

/* Rank 40, with singular values that fall to about 1e-6. */
static void falling(rng *r, matrix a)
{
    const ptrdiff_t rank = smaller(40, smaller(a.rows, a.cols));
    const matrix left = gaussian(r, a.rows, rank);
    const matrix right = gaussian(r, rank, a.cols);
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        for (ptrdiff_t k = 0; k < rank; k++) {
            const double weight = *entry(right, k, j) * pow(1e-6, (double)k / 39.0);
            for (ptrdiff_t i = 0; i < a.rows; i++)
                *entry(a, i, j) += weight * *entry(left, i, k);
        }
    }
}

/* ARX regressors: lags of a resonant plant's noisy output, and of its input. */
static void lagged(rng *r, matrix a)
{
    const matrix signals = gaussian(r, a.rows + a.cols + 2, 2);
    double *const y = entry(signals, 0, 0);
    const double *const u = entry(signals, 0, 1);
    for (ptrdiff_t t = 2; t < signals.rows; t++)
        y[t] = 1.5 * y[t - 1] - 0.7 * y[t - 2] + u[t - 1] + 0.5 * u[t - 2] + 0.01 * y[t];
    for (ptrdiff_t j = 0; j < a.cols; j++)
        copy_matrix(block(signals, a.cols - j / 2, j % 2, a.rows, 1), trailing(a, 0, j));
}

/* Sorted by weights over ten decades. */
static void weighted_rows(rng *r, matrix a)
{
    fill_gaussian(r, a);
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        const double weight = pow(10.0, -10.0 * grid(i, a.rows));
        for (ptrdiff_t j = 0; j < a.cols; j++)
            *entry(a, i, j) *= weight;
    }
}

/* Cubic B-splines on even knots, at jittered points. */
static void splines(rng *r, matrix a)
{
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        const double x = grid(100 * i + random_between(r, 0, 99), 100 * a.rows);
        for (ptrdiff_t j = 0; j < a.cols; j++) {
            const double distance = fabs(x * (double)(a.cols - 3) + 1.0 - (double)j);
            *entry(a, i, j) =
                (pow(fmax(2.0 - distance, 0.0), 3) - 4.0 * pow(fmax(1.0 - distance, 0.0), 3)) / 6.0;
        }
    }
}

/* Columns in units over six decades. */
static void units(rng *r, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        const double unit = pow(10.0, (double)random_between(r, -300, 300) / 100.0);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = unit * random_normal(r);
    }
}

static void offset(rng *r, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = 1000.0 + random_normal(r);
}

/* Factors of ten levels each; every factor's columns sum to ones. */
static void indicators(rng *r, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j += 10)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, random_between(r, j, smaller(j + 10, a.cols) - 1)) = 1.0;
}

/* Five entries a row. */
static void sparse(rng *r, matrix a)
{
    for (ptrdiff_t k = 0; k < 5 * a.rows; k++)
        *entry(a, k / 5, random_between(r, 0, a.cols - 1)) = random_normal(r);
}

/* Each column correlates 0.95 with its neighbour. */
static void correlated(rng *r, matrix a)
{
    fill_gaussian(r, a);
    for (ptrdiff_t j = 1; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = 0.95 * *entry(a, i, j - 1) + sqrt(0.0975) * *entry(a, i, j);
}

/* Pairs of columns, from 1 to 1e-6 apart, and of different sizes so that both come early. */
static void close_pairs(rng *r, matrix a)
{
    fill_gaussian(r, a);
    for (ptrdiff_t j = 1; j < a.cols; j += 2) {
        const double distance = pow(10.0, (double)random_between(r, -60, 0) / 10.0);
        const double size = one_in(r, 2) ? 1.0 : 1.0 / distance;
        for (ptrdiff_t i = 0; i < a.rows; i++) {
            *entry(a, i, j - 1) *= size;
            *entry(a, i, j) = *entry(a, i, j - 1) + size * distance * *entry(a, i, j);
        }
    }
}

const matrix_kind users_kinds[] = {
    {"identity", identity},       {"zeros_below", zeros_below},
    {"triangle", triangle},       {"sorted_triangle", sorted_triangle},
    {"radial", radial},           {"cauchy", cauchy},
    {"lagged", lagged},           {"weighted_rows", weighted_rows},
    {"splines", splines},         {"units", units},
    {"offset", offset},           {"indicators", indicators},
    {"sparse", sparse},           {"correlated", correlated},
    {"close_pairs", close_pairs}, {"smoothing", smoothing},
    {"falling", falling},         {NULL, NULL}};

const matrix_kind *users_kind(const char *name)
{
    for (const matrix_kind *kind = users_kinds; kind->name != NULL; kind++)
        if (strcmp(kind->name, name) == 0)
            return kind;
    return NULL;
}
