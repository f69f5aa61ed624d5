/* Public problems with known answers, from the folder named on the command line:
 *     nist/     NIST Statistical Reference Datasets, linear regression
 *     hb_lsq/   Harwell-Boeing collection, set LSQ (M. Saunders)
 *     rankdef/  SuiteSparse Matrix Collection */
#include "support/checks.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { LINE_LENGTH = 1024 };

static const char *folder;
static routines slicot;

static FILE *open_data(const char *set, const char *name, const char *suffix)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/%s/%s%s", folder, set, name, suffix);
    FILE *const file = fopen(path, "r");
    if (file == NULL)
        fail_msg("cannot open %s", path);
    return file;
}

/* Returns how many of at most limit numbers the line starts with. */
static int parse_numbers(const char *line, double *numbers, int limit)
{
    int count = 0;
    for (char *end = NULL; count < limit; count++, line = end) {
        const double number = strtod(line, &end);
        if (end == line)
            break;
        numbers[count] = number;
    }
    return count;
}

static matrix read_matrix_market(const char *set, const char *name, const char *suffix)
{
    FILE *const file = open_data(set, name, suffix);
    char line[LINE_LENGTH];
    while (fgets(line, sizeof line, file) != NULL && line[0] == '%')
        continue;
    double size[3] = {0};
    const bool is_sparse = parse_numbers(line, size, 3) == 3;
    const matrix a = new_matrix((ptrdiff_t)size[0], (ptrdiff_t)size[1]);
    for (ptrdiff_t k = 0; k < (is_sparse ? (ptrdiff_t)size[2] : a.rows * a.cols); k++) {
        double item[3] = {0.0, 0.0, 1.0}; /* a pattern lists no values */
        assert_non_null(fgets(line, sizeof line, file));
        assert_true(parse_numbers(line, item, 3) > 0);
        if (is_sparse)
            *entry(a, (ptrdiff_t)item[0] - 1, (ptrdiff_t)item[1] - 1) = item[2];
        else
            a.data[k] = item[0];
    }
    fclose(file);
    return a;
}

/* Coefficient Bk multiplies the k-th predictor, or the k-th power of the only one. */
static problem read_regression(const char *name, double *certified)
{
    enum { FIRST_COEFFICIENT = 31, FIRST_DATUM = 61, MAX_ROWS = 100, MAX_COLS = 12 };
    FILE *const file = open_data("nist", name, ".dat");
    problem p = {.a = block(new_matrix(MAX_ROWS, MAX_COLS), 0, 0, 0, 0),
                 .b = top_rows(new_matrix(MAX_ROWS, 1), 0)};
    int index[MAX_COLS] = {0};
    char line[LINE_LENGTH];
    for (int number = 1; fgets(line, sizeof line, file) != NULL; number++) {
        const char *const text = line + strspn(line, " ");
        double item[MAX_COLS] = {0};
        if (number >= FIRST_COEFFICIENT && text[0] == 'B' &&
            parse_numbers(text + 1, item, 2) == 2) {
            index[p.a.cols] = (int)item[0];
            certified[p.a.cols++] = item[1];
        }
        const int count = number >= FIRST_DATUM ? parse_numbers(text, item, MAX_COLS) : 0;
        if (count == 0)
            continue;
        for (ptrdiff_t j = 0; j < p.a.cols; j++)
            *entry(p.a, p.a.rows, j) =
                count == 2 || index[j] == 0 ? pow(item[1], index[j]) : item[index[j]];
        p.b.data[p.b.rows++] = item[0];
        p.a.rows++;
    }
    fclose(file);
    return p;
}

TEST(nist_coefficients_are_within_one_and_a_half_digits_of_slicots_accuracy)
{
    /* Correct digits in SLICOT's worst coefficient, with RCOND = 0 on reference BLAS. */
    static const struct {
        const char *name;
        double digits;
    } sets[] = {{"Filip", 8.4},    {"Longley", 11.2}, {"NoInt1", 14.7},  {"NoInt2", 15.0},
                {"Norris", 12.8},  {"Pontius", 12.3}, {"Wampler1", 9.3}, {"Wampler2", 12.9},
                {"Wampler3", 9.4}, {"Wampler4", 8.4}, {"Wampler5", 6.5}};
    for (size_t k = 0; k < sizeof sets / sizeof *sets; k++) {
        double certified[16] = {0};
        const problem p = read_regression(sets[k].name, certified);
        assert_true(p.a.cols > 0 && p.a.rows > p.a.cols);
        FOR_EACH_MODE (mode) {
            const result r = call_mb02qd(&ours, *mode, &p);
            assert_int_equal(r.rank, p.a.cols);
            double worst = 1e-15;
            for (ptrdiff_t j = 0; j < p.a.cols; j++)
                worst = fmax(worst, fabs(r.x.data[j] / certified[j] - 1.0));
            printf("%-8s %c: %4.1f digits, SLICOT %4.1f\n", sets[k].name, *mode, -log10(worst),
                   sets[k].digits);
            assert_at_most(norm(r.x), INFINITY);
            assert_at_most(sets[k].digits + log10(worst), 1.5);
        }
    }
}

static void check_against_slicot(const problem *p, integer rank)
{
    const result mine = call_mb02qd(&ours, 'N', p);
    const result theirs = call_mb02qd(&slicot, 'N', p);
    assert_int_equal(mine.rank, rank);
    assert_int_equal(theirs.rank, rank);
    assert_at_most(distance(mine.x, theirs.x), 1e-11 * norm(theirs.x));
    const result full = call_mb02qd(&ours, 'P', p);
    assert_int_equal(full.rank, rank);
    assert_at_most(distance(full.x, theirs.x), 1e-11 * norm(theirs.x));
    if (!is_all_tuned())
        check_same_bits(full.x, call_mb02qd(&slicot, 'P', p).x);
    if (is_all_lapack())
        check_same_bits(mine.x, theirs.x);
}

TEST(known_ranks_are_found)
{
    rng r = {1};
    check_against_slicot(&(problem){.a = read_matrix_market("rankdef", "Maragal_1", ".mtx"),
                                    .b = read_matrix_market("rankdef", "Maragal_1", "_b.mtx"),
                                    .rcond = 1e-10},
                         10);
    check_against_slicot(&(problem){.a = read_matrix_market("rankdef", "GD98_a", ".mtx"),
                                    .b = gaussian(&r, 38, 1),
                                    .rcond = 1e-10},
                         14);
}

TEST(harwell_boeing_solutions_are_slicots)
{
    static const char *const names[] = {"illc1033", "well1033", "illc1850", "well1850"};
    for (int k = 0; k < 4; k++) {
        const problem p = {.a = read_matrix_market("hb_lsq", names[k], ".mtx"),
                           .b = read_matrix_market("hb_lsq", names[k], "_rhs1.mtx"),
                           .rcond = 1e-10};
        check_against_slicot(&p, k < 2 ? 320 : 712);
    }
}

int main(int count, char **arguments)
{
    folder = count > 1 ? arguments[1] : "";
    if (access(folder, R_OK) != 0 || !load_slicot(&slicot)) {
        printf("skipped: needs libslicot0, and SLICOT_LSQ_DATA_DIR set for CMake\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        CASE(nist_coefficients_are_within_one_and_a_half_digits_of_slicots_accuracy),
        CASE(known_ranks_are_found), CASE(harwell_boeing_solutions_are_slicots)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
