#include "support/solution_errors.h"

#include "support/errors.h"
#include "support/families.h"

#include <float.h>
#include <math.h>

matrix exact_product(matrix a, matrix x)
{
    const matrix b = new_matrix(a.rows, x.cols);
    for (ptrdiff_t k = 0; k < x.cols; k++) {
        for (ptrdiff_t i = 0; i < a.rows; i++) {
            long double sum = 0.0L;
            for (ptrdiff_t j = 0; j < a.cols; j++)
                sum += (long double)*entry(a, i, j) * *entry(x, j, k);
            *entry(b, i, k) = (double)sum;
        }
    }
    return b;
}

const integer *first_columns(ptrdiff_t count, ptrdiff_t cols)
{
    integer *const marks = count > 0 ? allocate(cols, sizeof *marks) : NULL;
    for (ptrdiff_t j = 0; j < count; j++)
        marks[j] = 1;
    return marks;
}

problem with_solution(matrix a, matrix x, double rcond, ptrdiff_t initial)
{
    return (problem){.a = a,
                     .b = exact_product(a, x),
                     .rcond = rcond,
                     .initial = first_columns(initial, a.cols),
                     .zeroed_work = true};
}

matrix plain_solution(ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix x = new_matrix(rows, cols);
    for (ptrdiff_t side = 0; side < cols; side++) {
        const ptrdiff_t round = side / 3;
        for (ptrdiff_t j = 0; j < rows; j++)
            *entry(x, j, side) =
                (double)(1 + (j + side) % 3) + 0.5 * sin((double)(round * (j + 1)));
    }
    return x;
}

double error_in_x(const routines *with, const problem *p, matrix exact)
{
    const matrix x = call_mb02qd(with, p->initial != NULL ? 'P' : 'N', p).x;
    return largest_magnitude(column_vector(errors_by_unknown(x, exact), x.rows));
}

static long double dot(const long double *x, const long double *y, ptrdiff_t count)
{
    long double sum = 0.0L;
    for (ptrdiff_t i = 0; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

/* It acts on entry head of a vector, and on the count entries from tail on. */
typedef struct {
    ptrdiff_t head, tail, count;
    const long double *v;
    long double tau;
} exact_reflector;

/* Leaves the reflector in the entries of x that it annihilates. */
static exact_reflector annihilate(long double *x, ptrdiff_t head, ptrdiff_t tail, ptrdiff_t end)
{
    exact_reflector h = {head, tail, end - tail, x + tail, 0.0L};
    const long double squares = dot(h.v, h.v, h.count);
    if (squares == 0.0L)
        return h;
    const long double beta = -copysignl(sqrtl(x[head] * x[head] + squares), x[head]);
    for (ptrdiff_t i = tail; i < end; i++)
        x[i] /= x[head] - beta;
    h.tau = (beta - x[head]) / beta;
    x[head] = beta;
    return h;
}

static void reflect(const exact_reflector *h, long double *x)
{
    const long double weight = h->tau * (x[h->head] + dot(h->v, x + h->tail, h->count));
    x[h->head] -= weight;
    for (ptrdiff_t i = 0; i < h->count; i++)
        x[h->tail + i] -= weight * h->v[i];
}

/* Returns the first RANK rows of Q' [A P, B], one after another. */
static long double *reduced_rows(const problem *p, const result *factors)
{
    const ptrdiff_t m = p->a.rows;
    const ptrdiff_t n = p->a.cols;
    const ptrdiff_t width = n + p->b.cols;
    exact_reflector *const q = allocate(factors->rank, sizeof *q);
    long double *const rows = allocate(factors->rank * width, sizeof *rows);
    for (ptrdiff_t j = 0; j < width; j++) {
        long double *const x = allocate(m, sizeof *x);
        for (ptrdiff_t i = 0; i < m; i++)
            x[i] = j < n ? *entry(p->a, i, factors->jpvt[j] - 1) : *entry(p->b, i, j - n);
        for (ptrdiff_t k = 0; k < smaller(j + 1, factors->rank); k++) {
            if (k == j)
                q[k] = annihilate(x, k, k + 1, m);
            else
                reflect(q + k, x);
            rows[k * width + j] = x[k];
        }
    }
    return rows;
}

matrix exact_solution(const problem *p, const result *factors)
{
    const ptrdiff_t rank = factors->rank;
    const ptrdiff_t n = p->a.cols;
    const ptrdiff_t width = n + p->b.cols;
    long double *const rows = reduced_rows(p, factors);
    exact_reflector *const z = allocate(rank, sizeof *z);
    for (ptrdiff_t k = rank - 1; k >= 0; k--) {
        z[k] = annihilate(rows + k * width, k, rank, n);
        for (ptrdiff_t i = 0; i < k; i++)
            reflect(z + k, rows + i * width);
    }

    const matrix solution = new_matrix(n, p->b.cols);
    for (ptrdiff_t side = 0; side < solution.cols; side++) {
        long double *const x = allocate(n, sizeof *x);
        for (ptrdiff_t k = rank - 1; k >= 0; k--) {
            const long double *const row = rows + k * width;
            x[k] = (row[n + side] - dot(row + k + 1, x + k + 1, rank - k - 1)) / row[k];
        }
        for (ptrdiff_t k = 0; k < rank; k++)
            reflect(z + k, x);
        for (ptrdiff_t j = 0; j < n; j++)
            *entry(solution, factors->jpvt[j] - 1, side) = (double)x[j];
    }
    return solution;
}

double *errors_by_unknown(matrix x, matrix exact)
{
    double *const errors = allocate(x.rows, sizeof *errors);
    for (ptrdiff_t side = 0; side < x.cols; side++)
        for (ptrdiff_t j = 0; j < x.rows; j++)
            errors[j] =
                worse(errors[j], fabs(*entry(x, j, side) - *entry(exact, j, side)) / DBL_EPSILON);
    return errors;
}

double *unlucky_errors(const routines *peer, char iniper, const problem *p, matrix exact)
{
    /* Each column of B is a further draw. */
    const ptrdiff_t roundings = 4 + 12 / p->b.cols;
    double *const worst = allocate(exact.rows, sizeof *worst);
    for (ptrdiff_t k = 0; k < roundings; k++) {
        const double factor = exp2((double)k / (double)roundings);
        problem multiple = *p;
        multiple.a = times(p->a, factor);
        multiple.b = times(p->b, factor);
        multiple.zeroed_work = true;
        const double *const errors =
            errors_by_unknown(call_mb02qd(peer, iniper, &multiple).x, exact);
        for (ptrdiff_t j = 0; j < exact.rows; j++)
            worst[j] = worse(worst[j], errors[j]);
    }
    return worst;
}
