/* The textbook steps in scalar loops, with exact norms. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"
#include "qr/sure_verdicts.h"

/* Squares are of the entries times an exact boost, and are computed anew in every step, with the
 * update. below[j] has those under the next row of R, and whole[j] that row's too. */
typedef struct {
    double *whole;
    double *below;
    double boost;
} small_norms;

static inline void record(const small_norms *norms, ptrdiff_t j, double leading, double below)
{
    const double boosted = leading * norms->boost;
    norms->below[j] = below;
    norms->whole[j] = boosted * boosted + below;
}

static inline void find_small_squares(matrix a, ptrdiff_t k, const small_norms *norms)
{
    for (ptrdiff_t j = k; j < a.cols; j++) {
        const double *const x = entry(a, 0, j);
        double below = 0.0;
        for (ptrdiff_t i = k + 1; i < a.rows; i++)
            below += (x[i] * norms->boost) * (x[i] * norms->boost);
        record(norms, j, x[k], below);
    }
}

static inline void exchange(matrix a, integer *jpvt, ptrdiff_t j, ptrdiff_t l)
{
    swap_labels(jpvt, j, l);
    for (ptrdiff_t i = 0; i < a.rows; i++)
        swap_numbers(a.data + i, j * a.stride, l * a.stride);
}

/* Applies reflector k to the columns x and y, which may be the same, and records their squares. */
SPECIALIZED void reflect_pair(const double *v, double tau, double *x, double *y, ptrdiff_t length,
                              double boost, double below[2])
{
    double x_dot = x[0];
    double y_dot = y[0];
    for (ptrdiff_t i = 1; i < length; i++) {
        x_dot += v[i] * x[i];
        y_dot += v[i] * y[i];
    }
    const double x_weight = tau * x_dot;
    const double y_weight = tau * y_dot;
    double x_new = x[0] - x_weight;
    double y_new = y[0] - y_weight;
    x[0] = x_new;
    y[0] = y_new;
    x_new = x[1] - x_weight * v[1];
    y_new = y[1] - y_weight * v[1];
    x[1] = x_new;
    y[1] = y_new;
    below[0] = below[1] = 0.0;
    for (ptrdiff_t i = 2; i < length; i++) {
        x_new = x[i] - x_weight * v[i];
        y_new = y[i] - y_weight * v[i];
        x[i] = x_new;
        y[i] = y_new;
        below[0] += (x_new * boost) * (x_new * boost);
        below[1] += (y_new * boost) * (y_new * boost);
    }
}

static inline void reflect_the_rest(matrix a, ptrdiff_t k, double tau, const small_norms *norms)
{
    const double *const v = entry(a, k, k);
    const ptrdiff_t length = a.rows - k;
    double below[2];
    for (ptrdiff_t j = k + 1; j < a.cols; j += 2) {
        const ptrdiff_t l = smaller(j + 1, a.cols - 1);
        double *const x = entry(a, k, j);
        double *const y = entry(a, k, l);
        if (norms->boost == 1.0)
            reflect_pair(v, tau, x, y, length, 1.0, below);
        else
            reflect_pair(v, tau, x, y, length, norms->boost, below);
        record(norms, j, x[1], below[0]);
        record(norms, l, y[1], below[1]);
    }
}

static inline reflector plan(double alpha, matrix x, double below, double boost)
{
    if (below > SQUARES_LOW)
        return boosted_reflector(alpha, below, boost);
    return slicot_lsq_reflector_at_any_scale(alpha, x);
}

/* The steps that have a reflector, until the QR stops. */
OUT_OF_LINE void take_reflected_steps(qr_state *qr, sure_verdicts *sure)
{
    const matrix a = qr->a;
    const ptrdiff_t steps = smaller(a.rows - 1, a.cols);
    small_norms norms = {qr->squares, qr->exact_squares, boost_for(qr->entry_bound)};
    find_small_squares(a, 0, &norms);
    for (ptrdiff_t k = 0; k < steps; k++) {
        ptrdiff_t pivot = k < qr->initial ? k : largest_from(norms.whole, k, a.cols);
        if (k > 0 && k >= qr->initial && norms.whole[pivot] <= SQUARES_LOW) {
            norms.boost = boost_for(largest_entry(trailing(a, k, k), WHOLE_MATRIX));
            find_small_squares(a, k, &norms);
            pivot = largest_from(norms.whole, k, a.cols);
        }
        double *const diagonal = entry(a, k, k);
        const matrix below = column_vector(diagonal + 1, a.rows - k - 1);
        const double alpha = *entry(a, k, pivot);
        exchange(a, qr->jpvt, k, pivot);
        const reflector h = plan(alpha, below, norms.below[pivot], norms.boost);
        if (!take_by_diagonal(qr, sure, h.beta))
            return;
        *diagonal = h.beta;
        qr->tau[k] = h.tau;
        if (h.tau != 0.0) {
            for (ptrdiff_t i = 0; i < below.rows; i++)
                below.data[i] = below.data[i] * h.prescale * h.factor;
            reflect_the_rest(a, k, h.tau, &norms);
        } else if (k + 1 < steps) {
            find_small_squares(a, k + 1, &norms);
        }
    }
}

/* It needs no reflector and no squares: its norms are its magnitudes. */
static inline void take_last_row(qr_state *qr, sure_verdicts *sure)
{
    const matrix a = qr->a;
    const ptrdiff_t k = qr->done;
    ptrdiff_t pivot = k;
    int64_t most = magnitude_bits(*entry(a, k, k));
    for (ptrdiff_t j = k + 1; j < a.cols && k >= qr->initial; j++) {
        const int64_t bits = magnitude_bits(*entry(a, k, j));
        pivot = bits > most ? j : pivot;
        most = bits > most ? bits : most;
    }
    if (a.cols > k + 1)
        exchange(a, qr->jpvt, k, pivot);
    qr->tau[k] = 0.0;
    take_by_diagonal(qr, sure, *entry(a, k, k));
}

void slicot_lsq_small_steps(qr_state *qr)
{
    sure_verdicts sure = {.has_skipped_all = !qr->estimator.test->needs_sval};
    if (qr->a.rows > 1)
        take_reflected_steps(qr, &sure);
    if (!is_finished(qr))
        take_last_row(qr, &sure);
}
