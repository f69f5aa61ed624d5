#include "support/checks.h"

#include "support/errors.h"
#include "support/reference.h"
#include "support/spies.h"

#include <float.h>

/* Downdated norms, LAPACK's too, are good to about the square root of the precision. */
#define PIVOT_TOLERANCE 1e-6L

long double norm(matrix a)
{
    return distance(a, (matrix){0});
}

long double distance(matrix x, matrix y)
{
    long double sum = 0.0L;
    for (ptrdiff_t j = 0; j < x.cols; j++) {
        for (ptrdiff_t i = 0; i < x.rows; i++) {
            const long double difference =
                (long double)*entry(x, i, j) - (y.data != NULL ? *entry(y, i, j) : 0.0);
            sum += difference * difference;
        }
    }
    return sqrtl(sum);
}

static matrix column_of(matrix a, ptrdiff_t j, ptrdiff_t first_row)
{
    return block(a, first_row, j, a.rows - first_row, 1);
}

/* The error allowed to orthogonal transformations of something of this size. */
static long double rounding(matrix a, long double size)
{
    return (16 + 4 * sqrtl((long double)(a.rows + a.cols))) *
           (DBL_EPSILON * size + 8 * DBL_TRUE_MIN);
}

void check_permutation(const integer *jpvt, ptrdiff_t count)
{
    bool *const seen = allocate(count, sizeof *seen);
    for (ptrdiff_t j = 0; j < count; j++) {
        assert_in_range(jpvt[j], 1, count);
        assert_false(seen[jpvt[j] - 1]);
        seen[jpvt[j] - 1] = true;
    }
}

static void check_reflector(double tau, matrix v)
{
    const long double length = norm(v);
    if (tau == 0.0)
        assert_at_most(length, 0);
    else
        assert_near(tau * (1 + length * length), 2, rounding(v, 2));
    assert_true(tau == 0.0 || (tau >= 1.0 && tau <= 2.0 + 4 * DBL_EPSILON));
}

/* Returns Q' A P, after checking P and the first count reflectors. The others must be void. */
static matrix reduced_input(const problem *p, const result *r, ptrdiff_t count)
{
    assert_int_equal(r->info, 0);
    assert_in_range(r->rank, 0, smaller(p->a.rows, p->a.cols));
    check_permutation(r->jpvt, p->a.cols);
    for (ptrdiff_t k = 0; k < smaller(p->a.rows, p->a.cols); k++)
        check_reflector(r->q_tau[k], column_of(r->a, k, k < count ? k + 1 : p->a.rows));
    const matrix permuted = new_matrix(p->a.rows, p->a.cols);
    for (ptrdiff_t j = 0; j < p->a.cols; j++)
        copy_matrix(column_of(p->a, r->jpvt[j] - 1, 0), column_of(permuted, j, 0));
    return (p->has_equal_terms ? exact_qt_times : qt_times)(r, count, permuted);
}

static matrix without_reflectors(matrix a, ptrdiff_t count)
{
    const matrix r = duplicate(a);
    for (ptrdiff_t k = 0; k < count; k++)
        set_zero(entry(r, k + 1, k), r.rows - k - 1);
    return r;
}

/* Returns R. */
static matrix check_qr(const problem *p, const result *r, ptrdiff_t count)
{
    const matrix expected = reduced_input(p, r, count);
    const matrix upper = without_reflectors(r->a, count);
    for (ptrdiff_t j = 0; j < upper.cols; j++)
        assert_at_most(distance(column_of(upper, j, 0), column_of(expected, j, 0)),
                       rounding(upper, norm(column_of(expected, j, 0))));
    return upper;
}

/* At each step from first on, the rejected one too, no later column had more left than the pivot.
 */
static void check_greedy(matrix upper, ptrdiff_t first, ptrdiff_t rank)
{
    const ptrdiff_t steps = smaller(rank + 1, smaller(upper.rows, upper.cols));
    long double *const pivots = allocate(steps, sizeof *pivots);
    for (ptrdiff_t k = 0; k < steps; k++)
        pivots[k] = norm(column_of(upper, k, k)) * (1 + PIVOT_TOLERANCE) + rounding(upper, 0);
    for (ptrdiff_t j = 1; j < upper.cols; j++) {
        long double squares = 0.0L;
        for (ptrdiff_t k = upper.rows - 1; k >= first; k--) {
            squares += (long double)*entry(upper, k, j) * *entry(upper, k, j);
            if (k < smaller(j, steps))
                assert_at_most(squares, pivots[k] * pivots[k]);
        }
    }
}

/* P is what the swaps of the first count pivots alone make of the identity. */
static void check_swaps(const result *r, ptrdiff_t count)
{
    const ptrdiff_t n = r->a.cols;
    integer *const order = allocate(n, sizeof *order);
    for (ptrdiff_t j = 0; j < n; j++)
        order[j] = (integer)(j + 1);
    for (ptrdiff_t k = 0; k < count; k++) {
        ptrdiff_t place = k;
        while (order[place] != r->jpvt[k])
            place++;
        order[place] = order[k];
        order[k] = r->jpvt[k];
    }
    assert_memory_equal(order, r->jpvt, (size_t)n * sizeof *order);
}

/* Extends x, of k entries, and its estimate by a column of R. */
static double grow_estimate(bool is_largest, ptrdiff_t k, double *x, double estimate,
                            const double *above, double diagonal)
{
    x[k] = 1.0;
    if (k == 0)
        return fabs(diagonal);
    double sine = 0.0;
    const double grown = lapack_grow_estimate(is_largest ? LARGEST_VALUE : SMALLEST_VALUE, k, x,
                                              &estimate, above, diagonal, &sine, x + k);
    for (ptrdiff_t i = 0; i < k; i++)
        x[i] *= sine;
    return grown;
}

/* Runs the contract's rank test on R. Decisions too close to call may go either way. */
static void check_rank_test(const problem *p, const result *r, matrix upper, bool is_full)
{
    const ptrdiff_t mn = smaller(upper.rows, upper.cols);
    const matrix vectors = new_matrix(mn, 2);
    double sval[3] = {0.0, 0.0, 0.0};
    long double tolerance[3] = {PIVOT_TOLERANCE, PIVOT_TOLERANCE, PIVOT_TOLERANCE};
    for (ptrdiff_t k = 0; k <= r->rank && k < mn; k++) {
        const double diagonal = copysign((double)norm(column_of(upper, k, k)), *entry(upper, k, k));
        const double *const above = entry(upper, 0, k);
        const double grown[2] = {
            grow_estimate(true, k, entry(vectors, 0, 0), sval[0], above, diagonal),
            grow_estimate(false, k, entry(vectors, 0, 1), sval[1], above, diagonal)};
        /* Unless the diagonal is negligible, DLAIC1's branches differ by a roundoff of the old
         * estimate, and rounding in its dot product chooses between them. */
        if (fabs(diagonal) > DBL_EPSILON / 4 * sval[1] && grown[1] > 0.0)
            tolerance[2] += DBL_EPSILON * sval[1] / grown[1];
        const long double least = (long double)p->rcond * fmax(grown[0], p->svlmax);
        if (k == r->rank) {
            assert_at_most(grown[1], least * (1 + PIVOT_TOLERANCE));
            sval[k == 0 ? 0 : 2] = grown[1];
        } else {
            assert_at_most(least, grown[1] * (1 + PIVOT_TOLERANCE));
            sval[0] = grown[0];
            sval[1] = sval[2] = grown[1];
            tolerance[1] = tolerance[2];
        }
    }
    /* Without pivoting, the estimator's dot products cancel, and their order shows. */
    const bool sums_differ = is_full && p->initial != NULL && is_all_tuned();
    for (int i = 0; i < 3; i++)
        assert_near(r->sval[i], sval[i],
                    tolerance[i] * sval[i] + rounding(upper, 0) +
                        (sums_differ ? DBL_EPSILON * sval[0] : 0.0));
}

void check_truncated_qr(const problem *p, const result *r)
{
    const matrix upper = check_qr(p, r, r->rank);
    check_greedy(upper, 0, r->rank);
    check_swaps(r, smaller(r->rank + 1, smaller(upper.rows, upper.cols)));
    check_rank_test(p, r, upper, false);
}

void check_full_qr(const problem *p, const result *r)
{
    const ptrdiff_t mn = smaller(p->a.rows, p->a.cols);
    const matrix upper = check_qr(p, r, mn);
    ptrdiff_t initial = 0;
    for (ptrdiff_t j = 0; j < p->a.cols && p->initial != NULL; j++)
        if (p->initial[j] != 0)
            assert_int_equal(r->jpvt[initial++], j + 1);
    check_greedy(upper, initial, mn);
    check_swaps(r, larger(initial, mn));
    check_rank_test(p, r, upper, true);
}

/* c = Z c from the left, or c Z from the right, by DORMRZ. */
static void multiply_by_z(const result *r, const char *side, matrix c)
{
    const matrix z = top_rows(r->a, r->rank);
    if (z.rows == 0 || z.rows == z.cols || c.cols == 0)
        return;
    const integer words = (integer)(64 * larger(c.rows, c.cols) + 5000);
    dormrz(side, "N", INTEGER_AT(c.rows), INTEGER_AT(c.cols), &r->rank, INTEGER_AT(z.cols - z.rows),
           duplicate(z).data, &r->rank, r->z_tau, c.data, INTEGER_AT(c.stride),
           allocate(words, sizeof(double)), &words, &(integer){0}, 1, 1);
}

/* With W = Z P' X: T11 W1 = Q1' B, and W2 = Y. */
static void check_unknowns(const problem *p, const result *r, matrix t11, matrix qt_b)
{
    const ptrdiff_t free_rows = r->x.rows - r->rank;
    const matrix w = new_matrix(r->x.rows, r->x.cols);
    for (ptrdiff_t i = 0; i < w.rows; i++)
        copy_matrix(block(r->x, r->jpvt[i] - 1, 0, 1, w.cols), block(w, i, 0, 1, w.cols));
    multiply_by_z(r, "L", w);

    const long double t_norm = norm(t11);
    for (ptrdiff_t j = 0; j < w.cols; j++) {
        const long double x_norm = norm(column_of(w, j, 0));
        const long double bound = rounding(p->a, t_norm * x_norm + norm(column_of(qt_b, j, 0)));
        for (ptrdiff_t i = 0; i < r->rank; i++) {
            long double sum = 0.0L;
            for (ptrdiff_t k = i; k < r->rank; k++)
                sum += (long double)*entry(t11, i, k) * *entry(w, k, j);
            assert_near(sum, *entry(qt_b, i, j), bound);
        }
        for (ptrdiff_t i = 0; i < free_rows; i++)
            assert_near(*entry(w, r->rank + i, j), p->y != NULL ? p->y[i + j * free_rows] : 0.0,
                        rounding(p->a, x_norm));
    }
}

void check_solution(const problem *p, char iniper, const result *r)
{
    const ptrdiff_t rank = r->rank;
    const ptrdiff_t n = p->a.cols;
    const ptrdiff_t count = iniper == 'P' ? smaller(p->a.rows, n) : rank;
    const matrix expected = reduced_input(p, r, count);
    const matrix upper = without_reflectors(r->a, count);
    const matrix t11 = duplicate(block(upper, 0, 0, rank, rank));
    for (ptrdiff_t k = 0; k < rank; k++)
        check_reflector(r->z_tau[k], block(r->a, k, rank, 1, n - rank));
    for (ptrdiff_t j = rank; j < n; j++)
        set_zero(entry(upper, 0, j), rank);
    multiply_by_z(r, "R", top_rows(upper, rank));
    assert_at_most(distance(upper, expected), rounding(upper, norm(expected)));

    const matrix qt_b = qt_times(r, count, p->b);
    check_unknowns(p, r, t11, qt_b);
    for (ptrdiff_t j = 0; j < qt_b.cols && rank == n; j++)
        assert_near(norm(column_of(r->b, j, n)), norm(column_of(qt_b, j, n)),
                    rounding(p->a, norm(column_of(qt_b, j, 0))));
}

void check_every_routine(const problem *p)
{
    FOR_EACH_MODE (mode) {
        const result solved = call_mb02qd(&ours, *mode, p);
        check_solution(p, *mode, &solved);
    }
    const result truncated = call_mb03oy(&ours, p);
    check_truncated_qr(p, &truncated);
    const result full = call_mb03od(&ours, 'Q', p);
    check_full_qr(p, &full);
    assert_int_equal(take_xerbla_record().calls, 0);
}

void check_same_bits(matrix x, matrix y)
{
    assert_true(x.rows == y.rows && x.cols == y.cols);
    for (ptrdiff_t j = 0; j < x.cols && x.rows > 0; j++)
        assert_memory_equal(entry(x, 0, j), entry(y, 0, j), (size_t)x.rows * sizeof(double));
}

void check_same_solution(const result *x, const result *y)
{
    const ptrdiff_t mn = smaller(x->a.rows, x->a.cols);
    assert_int_equal(x->info, y->info);
    assert_int_equal(x->rank, y->rank);
    assert_memory_equal(x->jpvt, y->jpvt, (size_t)x->a.cols * sizeof(integer));
    assert_memory_equal(x->sval, y->sval, sizeof x->sval);
    check_same_bits(x->a, y->a);
    check_same_bits(x->b, y->b);
    check_same_bits(column_vector(x->q_tau, mn), column_vector(y->q_tau, mn));
    if (x->rank < x->a.cols && x->z_tau != NULL)
        check_same_bits(column_vector(x->z_tau, x->rank), column_vector(y->z_tau, y->rank));
}
