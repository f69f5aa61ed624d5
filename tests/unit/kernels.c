/* Each kernel beside a plain loop that defines it. Updates must agree to the bit. Sums may go in
 * any order, but not in one that follows the address. Every array ends at a guard page. */
#include "runtime/scratch.h"
#include "runtime/settings.h"
#include "support/checks.h"

#include <float.h>

static const kernel_table *kernels;

static double updated(double c, double u, double weight)
{
    const volatile double product = u * weight;
    return c - product;
}

#if defined(HAS_GNU_EXTENSIONS) && defined(__x86_64__)
__attribute__((target("fma"))) /* for the instruction: MinGW's function is not exact */
#endif
static double
fused(double a, double b, double c)
{
    return fma(a, b, c);
}

/* c - a b, in one operation on every kernel but the portable one. */
static double minus_product(double c, double a, double b)
{
    return strcmp(kernels->name, "generic") == 0 ? updated(c, a, b) : fused(-a, b, c);
}

static matrix guarded_copy(rng *r, matrix a)
{
    const ptrdiff_t stride = a.rows + random_between(r, 0, LINE);
    const ptrdiff_t words = (a.cols - 1) * stride + a.rows + one_in(r, 2) * random_between(r, 0, 7);
    const matrix copy = {allocate_guarded(words, sizeof(double)), a.rows, a.cols, stride};
    copy_matrix(a, copy);
    return copy;
}

static matrix guarded(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    return guarded_copy(r, gaussian(r, rows, cols));
}

static ptrdiff_t any_length(rng *r)
{
    return random_between(r, 1, one_in(r, 4) ? 3L * RUN_WORDS / kernels->group : 40);
}

static void check_dot(double found, const double *x, const double *y, span rows, double factor)
{
    long double sum = 0.0L;
    long double size = 0.0L;
    for (ptrdiff_t i = rows.first; i < rows.end; i++) {
        sum += (long double)x[i] * y[i];
        size += fabsl((long double)x[i] * y[i]);
    }
    assert_near(found, factor * sum, 16 * DBL_EPSILON * factor * size);
}

static void check_vectors(rng *r)
{
    const matrix a = guarded(r, any_length(r), random_between(r, 2, 20));
    double *const squares = guarded(r, a.cols, 1).data;
    const double largest = kernels->column_squares(&a, squares);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        check_dot(squares[j], entry(a, 0, j), entry(a, 0, j), (span){0, a.rows}, 1.0);
    assert_true(largest == squares[largest_from(squares, 0, a.cols)]);
    squares[random_between(r, 0, a.cols - 1)] = largest;
    assert_int_equal(kernels->index_of_largest(squares, a.cols), largest_from(squares, 0, a.cols));

    const matrix transposed = guarded(r, a.cols, a.rows);
    kernels->transpose(&a, &transposed);
    const ptrdiff_t last = a.cols - 1;
    kernels->swap(a.data, entry(a, 0, last), a.rows);
    kernels->scale(entry(a, 0, last), a.rows, 0.3);
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        assert_true(a.data[i] == *entry(transposed, last, i));
        assert_true(*entry(a, i, last) == 0.3 * *entry(transposed, 0, i));
        for (ptrdiff_t j = 1; j < last; j++)
            assert_true(*entry(a, i, j) == *entry(transposed, j, i));
    }
}

static void check_extension(rng *r)
{
    const matrix x = guarded(r, random_between(r, 1, 40), 3);
    const matrix expected = duplicate(x);
    growing_vector pair[2] = {{entry(x, 0, 0), 0.6, 0.8, 0.0}, {entry(x, 0, 1), -0.28, 0.96, 0.0}};
    kernels->extend_and_dot(pair, entry(x, 0, 2), x.rows - 1);
    for (ptrdiff_t j = 0; j < 2; j++) {
        for (ptrdiff_t i = 0; i < x.rows; i++)
            *entry(expected, i, j) =
                i + 1 < x.rows ? pair[j].sine * *entry(expected, i, j) : pair[j].cosine;
        check_dot(pair[j].dot, entry(expected, 0, j), entry(x, 0, 2), (span){0, x.rows}, 1.0);
    }
    check_same_bits(x, expected);
}

TEST(squares_searches_and_copies)
{
    for_each_seed(300, check_vectors);
    for_each_seed(300, check_extension);
}

/* All but the first three columns, which serve as u, v and the pivot, or a list of them backwards.
 */
static column_set set_in(rng *r, matrix a, double *weights)
{
    column_set set = {trailing(a, 0, 3), NULL, weights};
    ptrdiff_t *const list = allocate(set.c.cols, sizeof *list);
    for (ptrdiff_t j = 0; j < set.c.cols; j++)
        list[j] = set.c.cols - 1 - j;
    set.list = one_in(r, 2) ? list : NULL;
    return set;
}

static void pass_in_plain_loops(const column_set *set, const pass *p, span rows)
{
    for (ptrdiff_t i = rows.first; i < rows.end; i++) {
        if (p->move != NULL) {
            const double in_v = p->move->column[i] * p->move->factor;
            p->move->column[i] = p->move->v[i];
            p->move->v[i] = in_v;
        }
        for (ptrdiff_t j = 0; j < set->c.cols && p->u != NULL; j++) {
            double *const x = entry(set->c, i, place_in(set, j));
            *x = updated(*x, p->u[i], set->weights[j]);
        }
    }
}

/* The same choices for the same generator. Returns the sums, which plain loops only check. */
static matrix run_any_pass(rng r, matrix a, const double *sums_to_check)
{
    const column_set set = set_in(&r, a, guarded(&r, a.cols - 3, 1).data);
    const matrix sums = guarded(&r, set.c.cols, 1);
    const ptrdiff_t first = random_between(&r, 0, a.rows - 1);
    const span rows = {first, one_in(&r, 2) ? a.rows : random_between(&r, first + 1, a.rows)};
    const pivot_move move = {entry(a, 0, random_between(&r, 1, 2)), entry(a, 0, 1), 0.7};
    const ptrdiff_t kind = random_between(&r, 0, 4);
    pass p = {.u = kind < 3 ? a.data : NULL, .squares = kind % 3 == 1, .boost = 4.0};
    p.v = kind % 3 == 0 ? move.v : NULL;
    p.move = one_in(&r, 2) ? &move : NULL;
    p.is_upward = one_in(&r, 2);
    if (sums_to_check == NULL) {
        kernels->pass_down(&set, &p, rows, sums.data);
        return sums;
    }
    pass_in_plain_loops(&set, &p, rows);
    for (ptrdiff_t j = 0; j < set.c.cols && kind != 2; j++) {
        const double *const x = entry(set.c, 0, place_in(&set, j));
        check_dot(sums_to_check[j], p.squares ? x : p.v, x, rows, p.squares ? 16.0 : 1.0);
    }
    return sums;
}

static void check_pass_down(rng *r)
{
    const matrix expected = gaussian(r, any_length(r), 3 + random_between(r, 1, 20));
    const matrix a = guarded_copy(r, expected);
    const matrix elsewhere = guarded_copy(r, expected);
    const matrix sums = run_any_pass(*r, a, NULL);
    check_same_bits(sums, run_any_pass(*r, elsewhere, NULL));
    run_any_pass(*r, expected, sums.data);
    check_same_bits(a, expected);
}

TEST(the_pass_down)
{
    for_each_seed(3000, check_pass_down);
}

static void check_heads(rng *r)
{
    enum { WEIGHTS, SUMS, SQUARES, FLOORS };
    const matrix a = guarded(r, 1, 3 + random_between(r, 1, 20));
    const matrix numbers = guarded(r, a.cols - 3, 4);
    for (ptrdiff_t j = 0; j < numbers.rows; j++)
        *entry(numbers, j, SQUARES) += 100.0;
    const column_set set = set_in(r, a, entry(numbers, 0, WEIGHTS));
    const partial_norms norms = {entry(numbers, 0, SQUARES), entry(numbers, 0, FLOORS), 2.0};
    const head_row row = {set.c.data, set.c.stride, random_normal(r), 1.3};
    const bool has_norms = !one_in(r, 4);

    const matrix heads = duplicate(set.c);
    const matrix expected = duplicate(numbers);
    bool has_worn = false;
    for (ptrdiff_t j = 0; j < numbers.rows; j++) {
        double *const head = entry(heads, 0, place_in(&set, j));
        double *const squares = entry(expected, j, SQUARES);
        *head = updated(*head, row.in_u, set.weights[j]);
        const volatile double weight = row.tau * (*head + *entry(numbers, j, SUMS));
        *entry(expected, j, WEIGHTS) = weight;
        *head -= weight;
        if (has_norms)
            *squares = minus_product(*squares, 2.0 * *head, 2.0 * *head);
        has_worn = has_worn || *squares < norms.floors[j];
    }
    assert_int_equal(
        kernels->take_heads(&set, &row, entry(numbers, 0, SUMS), has_norms ? &norms : NULL),
        has_worn);
    check_same_bits(set.c, heads);
    check_same_bits(numbers, expected);
}

TEST(the_heads)
{
    for_each_seed(500, check_heads);
}

/* Step k with this pivot, for any factor and tau. Takes the weights from the kernel, once checked.
 */
static void step_in_plain_loops(matrix a, ptrdiff_t k, ptrdiff_t pivot, const double *weights)
{
    for (ptrdiff_t i = 0; i < a.rows; i++) {
        swap_numbers(a.data + i, k * a.stride, pivot * a.stride);
        *entry(a, i, k) *= i > k ? 0.25 : 1.0;
    }
    double *const v = duplicate(block(a, 0, k, a.rows, 1)).data;
    v[k] = 1.0;
    for (ptrdiff_t j = k + 1; j < a.cols; j++) {
        check_dot(weights[j], v, entry(a, 0, j), (span){k, a.rows}, 0.125);
        for (ptrdiff_t i = k; i < a.rows; i++)
            *entry(a, i, j) = updated(*entry(a, i, j), v[i], weights[j]);
    }
}

/* Odd columns start worn. The others start far above their floors. */
static void check_pass_across(rng *r)
{
    const matrix expected = gaussian(r, random_between(r, 2, 30), random_between(r, 2, 80));
    const ptrdiff_t rows = expected.rows;
    const ptrdiff_t cols = expected.cols;
    const ptrdiff_t room = round_up(cols, LINE);
    const matrix arrays = gaussian(r, room, rows + 3);
    const transposed_qr qr = {guarded_copy(r, expected),
                              top_rows(trailing(arrays, 0, 3), cols),
                              rows,
                              arrays.data,
                              {entry(arrays, 0, 1), entry(arrays, 0, 2), 2.0}};
    const partial_norms norms = {guarded(r, cols, 1).data, guarded(r, cols, 1).data, 2.0};
    for (ptrdiff_t j = 0; j < cols; j++) {
        norms.squares[j] = 1e6;
        norms.floors[j] = j % 2 == 1 ? 2e6 : 1.0;
    }
    kernels->start_across(&qr, &norms);
    const ptrdiff_t steps = random_between(r, 1, smaller(smaller(rows, cols) - 1, 10));
    for (ptrdiff_t k = 0; k < steps; k++) {
        const ptrdiff_t pivot = random_between(r, k, cols - 1);
        const double *const x = entry(expected, 0, pivot);
        check_dot(kernels->fetch_pivot(&qr, k, pivot), x, x, (span){k + 1, rows}, 4.0);
        copy_norm(&norms, k, &norms, pivot);
        const ptrdiff_t next = kernels->pass_across(&qr, k, 0.25, 0.125);
        step_in_plain_loops(expected, k, pivot, qr.weights);
        for (ptrdiff_t j = k + 1; j < cols; j++) {
            const double *const c = entry(expected, 0, j);
            norms.squares[j] = minus_product(norms.squares[j], 2.0 * c[k], 2.0 * c[k]);
            if (is_worn(&norms, j)) {
                check_dot(qr.norms.squares[j], c, c, (span){k + 1, rows}, 4.0);
                set_exact(&norms, j, qr.norms.squares[j]);
            }
            assert_true(qr.norms.squares[j] == norms.squares[j]);
            assert_true(qr.norms.floors[j] == norms.floors[j]);
        }
        assert_int_equal(next, largest_from(norms.squares, k + 1, cols));
    }
    kernels->return_columns(&qr, steps, steps);
    check_same_bits(qr.a, expected);
}

TEST(the_pass_across)
{
    for_each_seed(500, check_pass_across);
}

static void check_substitution(rng *r)
{
    const ptrdiff_t order = random_between(r, 1, 110);
    const matrix t = guarded(r, order, order);
    for (ptrdiff_t k = 0; k < order; k++) {
        *entry(t, k, k) += 20.0;
        for (ptrdiff_t i = k + 1; i < order; i++)
            *entry(t, i, k) = NAN;
    }
    const matrix expected = gaussian(r, order, random_between(r, 1, 20));
    const matrix x = guarded_copy(r, expected);
    kernels->solve_upper(&t, &x);
    for (ptrdiff_t j = 0; j < x.cols; j++) {
        double *const unknowns = entry(expected, 0, j);
        for (ptrdiff_t k = order - 1; k >= 0; k--) {
            unknowns[k] /= *entry(t, k, k);
            for (ptrdiff_t i = 0; i < k; i++)
                unknowns[i] = minus_product(unknowns[i], *entry(t, i, k), unknowns[k]);
        }
    }
    check_same_bits(x, expected);
}

TEST(back_substitution)
{
    for_each_seed(300, check_substitution);
}

int main(void)
{
    kernels = slicot_lsq_kernels();
    const struct CMUnitTest tests[] = {CASE(squares_searches_and_copies), CASE(the_pass_down),
                                       CASE(the_heads), CASE(the_pass_across),
                                       CASE(back_substitution)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
