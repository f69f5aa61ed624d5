#include "qr/textbook_passes.h"

#include "householder/reflector.h"
#include "kernels/magnitudes.h"

/* Updates row k, and swaps in column j, but for the rows between the diagonal and the reach. */
static void start_pivot(textbook_qr *t, ptrdiff_t j)
{
    const qr_state *const qr = t->qr;
    const ptrdiff_t k = qr->done;
    const matrix column = block(qr->a, 0, j, qr->a.rows, 1);
    t->reach = slicot_lsq_reach(&column, t->last != NULL ? larger(t->reach, k + 1) : k + 1);
    t->pivot = column.data;
    t->pivot_weight = 0.0;
    if (t->last != NULL) {
        for (ptrdiff_t l = k; l < qr->a.cols; l++)
            *entry(qr->a, k, l) -= t->last[k] * qr->weights[l];
        t->pivot_weight = qr->weights[j];
        qr->weights[j] = qr->weights[k];
    }
    swap_in(qr, j, k + 1, t->reach);
}

/* A pass from row top down to the reach. */
typedef struct {
    const kernel_table *kernels;
    ptrdiff_t top;
    step_rows all; /* from row 0 on */
} step_pass;

/* Where nothing is lacking the weights are zero, and any column serves as u. */
static step_pass pass_on_pivot(const textbook_qr *t, ptrdiff_t k, double factor)
{
    const matrix a = t->qr->a;
    const double *const u = t->last != NULL ? t->last : t->pivot;
    return (step_pass){
        t->qr->with->kernels,
        k + 1,
        {block(a, 0, 0, a.rows, 0), NULL, u, entry(a, 0, k), t->pivot, t->pivot_weight, factor}};
}

static void square_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *squares)
{
    const step_pass *const p = job;
    const ptrdiff_t top = p->top + first;
    *squares = p->kernels->updated_squares(p->all.pivot + top, p->all.u + top, p->all.pivot_weight,
                                           end - first);
}

/* The first pass, which writes nothing: the pivot's squares below the diagonal, as they will be. It
 * goes from the last slab up and the second down again, so that each starts on cached rows. */
static double pivot_squares(const textbook_qr *t)
{
    const ptrdiff_t k = t->qr->done;
    const step_pass p = pass_on_pivot(t, k, 1.0);
    double squares = 0.0;
    pass_down(t->qr->with->team, &(row_pass){square_rows, &p, t->reach - p.top, 2, 1, true},
              &squares);
    return squares;
}

static void step_on_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *dots)
{
    const step_pass *const p = job;
    const ptrdiff_t top = p->top + first;
    step_rows s = p->all;
    s.c = block(s.c, top, 0, end - first, s.c.cols);
    s.u += top;
    s.v += top;
    s.pivot = s.pivot != NULL ? s.pivot + top : NULL;
    set_zero(dots, s.c.cols);
    p->kernels->textbook_step(&s, dots);
}

static void run_step(const textbook_qr *t, const step_pass *p, double *dots)
{
    const ptrdiff_t cols = p->all.c.cols;
    pass_down(t->qr->with->team,
              &(row_pass){step_on_rows, p, t->reach - p->top, 2 * cols + 4, cols, false}, dots);
}

/* Updates the pivot's rows and swaps them in, if it is rejected or out of range. */
static void finish_pivot(textbook_qr *t)
{
    const step_pass p = pass_on_pivot(t, t->qr->done, 1.0);
    if (t->pivot != p.all.v || t->pivot_weight != 0.0)
        run_step(t, &p, (double[1]){0.0});
    t->pivot = p.all.v;
    t->pivot_weight = 0.0;
}

/* Those of so many columns from j on, or null if they lack nothing. */
static const double *weights_from(const textbook_qr *t, ptrdiff_t j, ptrdiff_t count)
{
    const double *const weights = t->qr->weights + j;
    return t->last == NULL || slicot_lsq_are_zero(weights, count) ? NULL : weights;
}

static void finish_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *no_sums)
{
    (void)no_sums;
    const step_pass *const p = job;
    const ptrdiff_t top = p->top + first;
    const matrix c = block(p->all.c, top, 0, end - first, p->all.c.cols);
    p->kernels->subtract_and_dot(&c, p->all.u + top, p->all.weights, NULL, NULL);
}

void slicot_lsq_finish_columns(const textbook_qr *t, ptrdiff_t row, ptrdiff_t first, ptrdiff_t end)
{
    const qr_state *const qr = t->qr;
    const matrix c = block(qr->a, 0, first, qr->a.rows, end - first);
    const double *const weights = weights_from(t, first, c.cols);
    if (weights == NULL || row >= t->reach)
        return;
    const step_pass p = {qr->with->kernels, row, {c, weights, .u = t->last}};
    pass_down(qr->with->team, &(row_pass){finish_rows, &p, t->reach - row, 2 * c.cols, 0, true},
              NULL);
    set_zero(qr->weights + first, c.cols);
}

/* The second pass: the pivot's rows become v = factor x, and the later columns c get their weights
 * and their row of R. */
static void reflect_later_columns(textbook_qr *t, double factor, double tau)
{
    const qr_state *const qr = t->qr;
    const ptrdiff_t k = qr->done - 1;
    if (tau == 0.0) { /* the pivot is finished, and zero below the diagonal */
        slicot_lsq_finish_columns(t, k + 1, k + 1, qr->a.cols);
        t->last = NULL;
        return;
    }
    step_pass p = pass_on_pivot(t, k, factor);
    for (ptrdiff_t j = k + 1; j < qr->a.cols || p.all.pivot != NULL; j += MAX_SUMS) {
        const matrix c = block(qr->a, 0, j, qr->a.rows, smaller(MAX_SUMS, qr->a.cols - j));
        double dots[MAX_SUMS];
        p.all.c = c;
        p.all.weights = weights_from(t, j, c.cols);
        run_step(t, &p, dots);
        p.all.pivot = NULL;
        /* w = tau (c(k) + v'c), and R(k, :) = c(k) - w */
        for (ptrdiff_t l = 0; l < c.cols; l++) {
            qr->weights[j + l] = weight_from(tau, *entry(c, k, l), dots[l]);
            *entry(c, k, l) -= qr->weights[j + l];
        }
    }
    t->last = p.all.v;
}

static reflector plan_for_pivot(textbook_qr *t)
{
    const qr_state *const qr = t->qr;
    double *const diagonal = entry(qr->a, qr->done, qr->done);
    const matrix below = column_vector(diagonal + 1, t->reach - qr->done - 1);
    if (qr->size == IN_RANGE && below.rows > 0) {
        const double squares = pivot_squares(t);
        if (squares_are_accurate(squares))
            return reflector_in_range(*diagonal, squares);
    }
    finish_pivot(t);
    return plan_for_column(qr->with->kernels, *diagonal, below);
}

void slicot_lsq_step_in_two_passes(textbook_qr *t, ptrdiff_t pivot)
{
    qr_state *const qr = t->qr;
    const ptrdiff_t k = qr->done;
    start_pivot(t, pivot);
    const reflector h = plan_for_pivot(t);
    if (!take_column(qr, entry(qr->a, 0, k), h.beta)) {
        finish_pivot(t);
        slicot_lsq_finish_columns(t, k + 1, k + 1, qr->a.cols);
        t->last = NULL;
        return;
    }
    *entry(qr->a, k, k) = h.beta;
    qr->tau[k] = h.tau;
    apply_prescale(qr->with->kernels, &h, block(qr->a, k + 1, k, t->reach - k - 1, 1));
    reflect_later_columns(t, h.factor, h.tau);
}
