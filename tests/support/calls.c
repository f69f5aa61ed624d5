#include "support/calls.h"

#include "support/reference.h"

#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define TRAPPED_FLAGS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

/* Words before each array that must stay as they are, and rows of padding that are watched. */
enum { FENCE = 16 };

/* A signalling NaN: arithmetic on it raises the invalid flag. */
static const uint64_t poison = 0x7ff4dead0000beefU;

static void fill_with_poison(double *x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        memcpy(x + i, &poison, sizeof poison);
}

static void require_poison(const double *x, ptrdiff_t count)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, x + i, sizeof bits);
        if (bits != poison) {
            fprintf(stderr, "a routine wrote outside its arrays\n");
            abort();
        }
    }
}

/* The last column has no padding: the guard page is there. */
static ptrdiff_t watched_padding(matrix a, ptrdiff_t j)
{
    return j + 1 < a.cols ? smaller(a.stride - a.rows, FENCE) : 0;
}

static matrix guarded(const problem *p, ptrdiff_t rows, ptrdiff_t cols, ptrdiff_t padding)
{
    const ptrdiff_t stride = larger(rows, 1) + padding;
    if (rows == 0 || cols == 0)
        return (matrix){NULL, rows, cols, stride};
    const ptrdiff_t words = FENCE + (cols - 1) * stride + rows + p->slack;
    const matrix a = {(double *)allocate_guarded(words, sizeof(double)) + FENCE, rows, cols,
                      stride};
    fill_with_poison(a.data - FENCE, FENCE);
    for (ptrdiff_t j = 0; j < cols; j++)
        fill_with_poison(entry(a, 0, j), rows + watched_padding(a, j));
    return a;
}

static void require_intact_surroundings(matrix a)
{
    if (a.data == NULL)
        return;
    require_poison(a.data - FENCE, FENCE);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        require_poison(entry(a, a.rows, j), watched_padding(a, j));
}

/* The arguments of one call. */
typedef struct {
    result out;
    matrix tau;
    matrix work;
    integer m, n, nrhs, lda, ldb, ldwork;
} call;

static call prepare(const problem *p, matrix a, ptrdiff_t tau_words, ptrdiff_t work_words)
{
    call c = {.out = {.a = guarded(p, a.rows, a.cols, p->a_padding),
                      .b = guarded(p, larger(a.rows, a.cols), p->b.cols, p->b_padding),
                      .jpvt = allocate_guarded(a.cols, sizeof(integer)),
                      .rank = -77,
                      .info = -77},
              .tau = guarded(p, tau_words, 1, 0),
              .work = guarded(p, larger(work_words, 0), 1, 0),
              .m = (integer)a.rows,
              .n = (integer)a.cols,
              .nrhs = (integer)p->b.cols,
              .ldwork = (integer)work_words};
    c.lda = (integer)c.out.a.stride;
    c.ldb = (integer)c.out.b.stride;
    c.out.x = top_rows(c.out.b, a.cols);
    copy_matrix(a, c.out.a);
    copy_matrix(p->b, c.out.b);
    fill_with_poison(c.out.sval, 3);
    if (p->zeroed_work)
        set_zero(c.work.data, c.work.rows);
    for (ptrdiff_t j = 0; j < a.cols && p->initial != NULL; j++)
        c.out.jpvt[j] = p->initial[j];
    feclearexcept(TRAPPED_FLAGS);
    return c;
}

static result finish(call *c)
{
    c->out.raised = fetestexcept(TRAPPED_FLAGS);
    require_intact_surroundings(c->out.a);
    require_intact_surroundings(c->out.b);
    require_intact_surroundings(c->tau);
    require_intact_surroundings(c->work);
    c->out.work = c->work.data;
    if (c->work.data != NULL)
        memcpy(&c->out.best_work, c->work.data, sizeof(double));
    return c->out;
}

result call_mb02qd(const routines *with, char iniper, const problem *p)
{
    const ptrdiff_t n = p->a.cols;
    const ptrdiff_t mn = smaller(p->a.rows, n);
    call c = prepare(p, p->a, 0, larger(mn + 3 * n + 1, 2 * mn + p->b.cols) + p->extra_work);
    with->qd(p->y != NULL ? "F" : "L", &iniper, &c.m, &c.n, &c.nrhs, &p->rcond, &p->svlmax,
             c.out.a.data, &c.lda, c.out.b.data, &c.ldb, p->y, c.out.jpvt, &c.out.rank, c.out.sval,
             c.work.data, &c.ldwork, &c.out.info, 1, 1);
    c.out.q_tau = c.work.data + 1;
    c.out.z_tau = c.work.data + 1 + mn;
    return finish(&c);
}

result call_mb03od(const routines *with, char jobqr, const problem *p)
{
    const ptrdiff_t mn = smaller(p->a.rows, p->a.cols);
    const bool factors = jobqr == 'Q';
    call c = prepare(p, p->a, factors ? mn : 0,
                     (factors ? 3 * p->a.cols + 1 : larger(1, 2 * mn)) + p->extra_work);
    with->od(&jobqr, &c.m, &c.n, c.out.a.data, &c.lda, factors ? c.out.jpvt : NULL, &p->rcond,
             &p->svlmax, c.tau.data, &c.out.rank, c.out.sval, c.work.data, &c.ldwork, &c.out.info,
             1);
    c.out.q_tau = c.tau.data;
    return finish(&c);
}

result call_mb03oy(const routines *with, const problem *p)
{
    call c = prepare(p, p->a, smaller(p->a.rows, p->a.cols) - p->tau_cut, 3 * p->a.cols - 1);
    with->oy(&c.m, &c.n, c.out.a.data, &c.lda, &p->rcond, &p->svlmax, &c.out.rank, c.out.sval,
             c.out.jpvt, c.tau.data, c.work.data, &c.out.info);
    for (ptrdiff_t k = c.out.rank + 1; with == &ours && k > 0 && k < c.tau.rows; k++) {
        require_poison(c.tau.data + k, 1);
        c.tau.data[k] = 0.0;
    }
    c.out.q_tau = c.tau.data;
    return finish(&c);
}

result call_mb02qy(const routines *with, const result *factors, const problem *p)
{
    const matrix r = factors->a;
    call c = prepare(p, r, factors->rank < r.cols ? factors->rank : 0,
                     larger(1, larger(r.cols, p->b.cols)) + p->extra_work);
    for (ptrdiff_t j = 0; j + 1 < r.rows && j < r.cols; j++)
        fill_with_poison(entry(c.out.a, j + 1, j), r.rows - j - 1);
    memcpy(c.out.jpvt, factors->jpvt, (size_t)r.cols * sizeof(integer));
    memcpy(c.out.sval, factors->sval, sizeof c.out.sval);
    c.out.rank = factors->rank;
    with->qy(&c.m, &c.n, &c.nrhs, &c.out.rank, c.out.a.data, &c.lda, c.out.jpvt, c.out.b.data,
             &c.ldb, c.tau.data, c.work.data, &c.ldwork, &c.out.info);
    c.out.z_tau = c.tau.data;
    return finish(&c);
}

static void *read_only_copy(const void *from, ptrdiff_t count, size_t size)
{
    if (count == 0)
        return NULL;
    void *const copy = memcpy(allocate_guarded(count, size), from, (size_t)count * size);
    make_read_only(copy, (size_t)count * size);
    return copy;
}

result read_only_factors(const result *factors)
{
    const matrix a = factors->a;
    const ptrdiff_t mn = smaller(a.rows, a.cols);
    const ptrdiff_t words = mn > 0 ? (a.cols - 1) * a.stride + a.rows : 0;
    double *const dwork = read_only_copy(factors->q_tau - 1, 1 + mn + factors->rank, sizeof *dwork);
    result copy = *factors;
    copy.a.data = read_only_copy(a.data, words, sizeof *a.data);
    copy.jpvt = read_only_copy(factors->jpvt, a.cols, sizeof *copy.jpvt);
    copy.q_tau = dwork + 1;
    copy.z_tau = dwork + 1 + mn;
    return copy;
}

result call_solve_factored(const result *factors, const problem *p, double *residuals)
{
    const matrix a = factors->a;
    result out = *factors;
    out.b = guarded(p, larger(a.rows, a.cols), p->b.cols, p->b_padding);
    out.x = top_rows(out.b, a.cols);
    copy_matrix(p->b, out.b);
    fill_with_poison(residuals, residuals != NULL ? p->b.cols : 0);
    feclearexcept(TRAPPED_FLAGS);
    out.info = slicot_lsq_solve_factored(
        (integer)a.rows, (integer)a.cols, (integer)p->b.cols, a.data, (integer)a.stride, out.jpvt,
        out.rank, out.q_tau - 1, out.b.data, (integer)out.b.stride, residuals);
    out.raised = fetestexcept(TRAPPED_FLAGS);
    require_intact_surroundings(out.b);
    return out;
}

matrix qt_times(const result *factors, ptrdiff_t count, matrix c)
{
    const matrix product = duplicate(c);
    const ptrdiff_t words = 64 * c.cols + 5000;
    if (count > 0 && c.cols > 0)
        lapack_apply_qt(duplicate(block(factors->a, 0, 0, c.rows, count)), factors->q_tau, product,
                        (workspace){allocate(words, sizeof(double)), words});
    return product;
}

double largest_magnitude(matrix a)
{
    double largest = 0.0;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            largest = fmax(largest, fabs(*entry(a, i, j)));
    return largest;
}
