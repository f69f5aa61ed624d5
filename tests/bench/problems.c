#include "problems.h"

#include "plain_matrices.h"
#include "support/families.h"
#include "support/structured_matrices.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static matrix leading_square(matrix a)
{
    return block(a, 0, 0, a.rows, smaller(a.rows, a.cols));
}

static void eye(rng *r, matrix a)
{
    (void)r;
    fill_triangle((triangle_recipe){0.0, 0, 1.0, 1.0}, leading_square(a));
}

static void eye_last(rng *r, matrix a)
{
    eye(r, trailing(a, 0, a.cols - leading_square(a).cols));
}

static void kahan(rng *r, matrix a)
{
    (void)r;
    fill_triangle((triangle_recipe){-0.1, a.cols, sqrt(0.99), 1.0 - 1e-6}, leading_square(a));
}

static void hessenberg(rng *r, matrix a)
{
    (void)r;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < smaller(j + 2, a.rows); i++)
            *entry(a, i, j) = i == j ? (double)(2 * a.cols - j) : 1e-2;
    *a.data *= 1e150;
}

static const matrix_kind triangular_kinds[] = {{"eye", eye},
                                               {"eye_last", eye_last},
                                               {"kahan", kahan},
                                               {"hessenberg", hessenberg},
                                               {NULL, NULL}};

static const matrix_kind *const tables[] = {triangular_kinds, plain_kinds, users_kinds,
                                            structured_kinds, NULL};

static const char *const family_names[] = {
    "full_rank",    "low_rank",     "set_spectrum", "graded_columns", "graded_rows",
    "near_copies",  "exact_copies", "kahan_ties",   "equal_norms",    "sparse_integers",
    "zero_columns", "tiny_entries", "huge_entries", "wild_columns"};
_Static_assert(sizeof family_names / sizeof *family_names == FAMILIES, "a name for each family");

static bool fill_from_tables(rng *r, const char *name, matrix a)
{
    for (const matrix_kind *const *table = tables; *table != NULL; table++) {
        for (const matrix_kind *kind = *table; kind->name != NULL; kind++) {
            if (strcmp(kind->name, name) == 0) {
                kind->fill(r, a);
                return true;
            }
        }
    }
    for (family f = GAUSSIAN; f < FAMILIES; f++) {
        if (strcmp(family_names[f], name) == 0) {
            copy_matrix(family_member(r, f, a.rows, a.cols), a);
            return true;
        }
    }
    return false;
}

bool is_clear_cut(const char *kind)
{
    return strcmp(kind, "gaussian") == 0 || strcmp(kind, "half_initial") == 0 ||
           strncmp(kind, "times", 5) == 0 || strncmp(kind, "cond", 4) == 0;
}

bool fill_problem(rng *r, const char *kind, ptrdiff_t rank, matrix a)
{
    if (strncmp(kind, "times", 5) == 0) {
        copy_matrix(times(with_rank(r, a.rows, a.cols, rank), strtod(kind + 5, NULL)), a);
    } else if (strncmp(kind, "cond", 4) == 0) {
        fill_with_spectrum(r, a, strtod(kind + 4, NULL));
    } else if (is_clear_cut(kind)) {
        fill_with_rank(r, a, rank);
    } else if (strcmp(kind, "few_columns") == 0) {
        for (ptrdiff_t k = 0; k < rank; k++)
            fill_gaussian(r, block(a, 0, (2 * k + 1) * a.cols / (2 * rank), a.rows, 1));
    } else {
        return fill_from_tables(r, kind, a);
    }
    return true;
}

void print_kinds(void)
{
    puts("gaussian\ntimes1e200\ntimes1e-200\ncond1e6\nfew_columns");
    for (const matrix_kind *const *table = tables; *table != NULL; table++)
        for (const matrix_kind *kind = *table; kind->name != NULL; kind++)
            puts(kind->name);
    for (family f = GAUSSIAN; f < FAMILIES; f++)
        puts(family_names[f]);
}

ptrdiff_t ample_work(ptrdiff_t m, ptrdiff_t n, ptrdiff_t nrhs)
{
    return 3 * smaller(m, n) + 70 * (n + nrhs + 1) + 8192;
}

double relative_distance(matrix x, matrix reference)
{
    double difference = 0.0;
    double size = 0.0;
    for (ptrdiff_t j = 0; j < reference.cols; j++) {
        for (ptrdiff_t i = 0; i < reference.rows; i++) {
            difference += pow(*entry(x, i, j) - *entry(reference, i, j), 2);
            size += pow(*entry(reference, i, j), 2);
        }
    }
    return sqrt(difference / size);
}
