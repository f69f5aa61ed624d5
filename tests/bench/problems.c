#include "problems.h"

#include "support/structured_matrices.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int run_lines(bool (*run)(char *line, const routines *slicot))
{
    routines slicot;
    if (!load_slicot(&slicot)) {
        fprintf(stderr, "libslicot.so.0 is not installed\n");
        return EXIT_FAILURE;
    }
    bool is_well = true;
    char line[200];
    while (fgets(line, sizeof line, stdin) != NULL) {
        if (line[0] != '#' && line[0] != '\n')
            is_well = run(line, &slicot) && is_well;
        fflush(stdout);
    }
    return is_well ? EXIT_SUCCESS : EXIT_FAILURE;
}

const char *next_word(char **line)
{
    char *const word = *line + strspn(*line, " ");
    char *const end = word + strcspn(word, " \n");
    *line = *end != '\0' ? end + 1 : end;
    *end = '\0';
    return word;
}

ptrdiff_t next_number(char **line)
{
    return strtol(*line, line, 10);
}

static void set_all(matrix a, double factor, double term)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = factor * *entry(a, i, j) + term;
}

static void fill_hessenberg(matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < smaller(j + 2, a.rows); i++)
            *entry(a, i, j) = i == j ? (double)(2 * a.cols - j) : 1e-2;
    *a.data *= 1e150;
}

bool fill_problem(rng *r, const char *kind, ptrdiff_t rank, matrix a)
{
    const matrix square = block(a, 0, 0, a.rows, smaller(a.rows, a.cols));
    if (users_kind(kind) != NULL) {
        users_kind(kind)->fill(r, a);
    } else if (strcmp(kind, "gaussian") == 0 || strcmp(kind, "half_initial") == 0) {
        fill_with_rank(r, a, rank);
    } else if (strncmp(kind, "times", 5) == 0) {
        fill_with_rank(r, a, rank);
        set_all(a, strtod(kind + 5, NULL), 0.0);
    } else if (strncmp(kind, "cond", 4) == 0) {
        fill_with_spectrum(r, a, strtod(kind + 4, NULL));
    } else if (strcmp(kind, "eye") == 0) {
        fill_triangle((triangle_recipe){0.0, 0, 1.0, 1.0}, square);
    } else if (strcmp(kind, "eye_last") == 0) {
        fill_triangle((triangle_recipe){0.0, 0, 1.0, 1.0}, trailing(a, 0, a.cols - square.cols));
    } else if (strcmp(kind, "hessenberg") == 0) {
        fill_hessenberg(a);
    } else if (strcmp(kind, "ones") == 0) {
        set_all(a, 0.0, 1.0);
    } else if (strcmp(kind, "kahan") == 0) {
        fill_triangle((triangle_recipe){-0.1, a.cols, sqrt(0.99), 1.0 - 1e-6}, square);
    } else if (strcmp(kind, "few_columns") == 0) {
        for (ptrdiff_t k = 0; k < rank; k++)
            fill_gaussian(r, block(a, 0, (2 * k + 1) * a.cols / (2 * rank), a.rows, 1));
    } else {
        return false;
    }
    return true;
}

ptrdiff_t ample_work(ptrdiff_t m, ptrdiff_t n, ptrdiff_t nrhs)
{
    return 3 * smaller(m, n) + 70 * (n + nrhs + 1) + 8192;
}
