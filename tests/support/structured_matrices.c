#include "support/structured_matrices.h"

#include "support/reference.h"

#include <math.h>

void fill_triangle(triangle_recipe recipe, matrix zeros)
{
    double *const row_sizes = allocate(zeros.cols, sizeof *row_sizes);
    for (ptrdiff_t j = 0; j < zeros.cols; j++) {
        const double size = pow(recipe.column_decay, (double)j);
        row_sizes[j] = pow(recipe.row_decay, (double)j);
        for (ptrdiff_t i = larger(j - recipe.band, 0); i <= j && i < zeros.rows; i++)
            *entry(zeros, i, j) = row_sizes[i] * size * (i == j ? 1.0 : recipe.above);
    }
}

void turn_upside_down(matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows / 2; i++)
            swap_numbers(entry(a, 0, j), i, a.rows - 1 - i);
}

void reflect_geometrically(matrix a, ptrdiff_t count, double size, double ratio, rng *r)
{
    const matrix v = new_matrix(a.rows, smaller(count, a.rows));
    double *const tau = allocate(v.cols, sizeof *tau);
    for (ptrdiff_t l = 0; l < v.cols; l++) {
        double squares = 1.0;
        double value = size * ratio;
        for (ptrdiff_t i = l + 1; i < a.rows && fabs(value) > 1e-60; i++) {
            *entry(v, i, l) = r != NULL ? value * random_normal(r) : value;
            squares += *entry(v, i, l) * *entry(v, i, l);
            value *= ratio;
        }
        tau[l] = 2.0 / squares;
    }
    const integer words = (integer)(64 * a.cols + 5000);
    dormqr("L", "N", INTEGER_AT(a.rows), INTEGER_AT(a.cols), INTEGER_AT(v.cols), v.data,
           INTEGER_AT(v.stride), tau, a.data, INTEGER_AT(a.stride), allocate(words, sizeof *tau),
           &words, &(integer){0}, 1, 1);
}

static void fill_kahan(matrix a, double cosine)
{
    fill_triangle((triangle_recipe){-cosine, a.cols, sqrt(1.0 - cosine * cosine), 1.0 - 1e-5}, a);
}

static void kahan_upside_down(rng *r, matrix a)
{
    fill_kahan(a, 0.01 * (double)random_between(r, 3, 12));
    turn_upside_down(a);
}

static void kahan_mixed(rng *r, matrix a)
{
    fill_kahan(a, 0.01 * (double)random_between(r, 3, 30));
    reflect_geometrically(a, a.cols, 1.0, 1.0, r);
}

static void band_upside_down(rng *r, matrix a)
{
    fill_triangle((triangle_recipe){-0.1, random_between(r, 4, 40), 1.0, 0.994}, a);
    turn_upside_down(a);
}

static void hilbert(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = 1.0 / (double)(i + j + 1);
}

/* Grcar's Toeplitz band: -1 below the diagonal, and ones on and above it. */
static void toeplitz_band(rng *r, matrix a)
{
    const ptrdiff_t band = random_between(r, 2, 9);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = larger(j - band, 0); i <= j + 1 && i < a.rows; i++)
            *entry(a, i, j) = i > j ? -1.0 : 1.0;
    turn_upside_down(a);
}

/* Entries fall geometrically away from the diagonal (Kac, Murdock and Szego). */
static void toeplitz_decay(rng *r, matrix a)
{
    const double ratio = 0.1 * (double)random_between(r, 3, 9);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = larger(j - 200, 0); i < smaller(j + 200, a.rows); i++)
            *entry(a, i, j) = pow(ratio, fabs((double)(i - j)));
}

/* [B, F B, F^2 B, ...] for eight inputs, with F a damped shift along a ring. */
static void krylov(rng *r, matrix a)
{
    enum { INPUTS = 8 };
    fill_gaussian(r, block(a, 0, 0, a.rows, smaller(INPUTS, a.cols)));
    for (ptrdiff_t j = INPUTS; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) =
                0.2 * *entry(a, i, j - INPUTS) + 0.75 * *entry(a, (i + 1) % a.rows, j - INPUTS);
}

/* The kernel of a first-kind integral equation, by the midpoint rule. */
static void discretize(matrix a, double (*kernel)(double s, double t))
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) =
                kernel(((double)i + 0.5) / (double)a.rows, ((double)j + 0.4) / (double)a.cols);
}

static double green(double s, double t)
{
    return fmin(s, t) * (1.0 - fmax(s, t));
}

static double abel(double s, double t)
{
    return t < s ? 1.0 / sqrt(s - t + 1e-3) : 0.0;
}

static double gravity(double s, double t)
{
    return pow(0.0025 + (s - t) * (s - t), -1.5);
}

static void second_derivative(rng *r, matrix a)
{
    (void)r;
    discretize(a, green);
}

static void abel_equation(rng *r, matrix a)
{
    (void)r;
    discretize(a, abel);
}

static void gravity_survey(rng *r, matrix a)
{
    (void)r;
    discretize(a, gravity);
}

const matrix_kind structured_kinds[] = {{"kahan_turned", kahan_upside_down},
                                        {"kahan_mixed", kahan_mixed},
                                        {"band_turned", band_upside_down},
                                        {"hilbert", hilbert},
                                        {"toeplitz_band", toeplitz_band},
                                        {"toeplitz_decay", toeplitz_decay},
                                        {"krylov", krylov},
                                        {"green", second_derivative},
                                        {"abel", abel_equation},
                                        {"gravity", gravity_survey},
                                        {NULL, NULL}};
