/* The layout of a tiny matrix, or of very short columns that get no copy: each reflector is applied
 * at once, to two columns at a time. */
#include "kernels/pairs.h"

#include "kernels/loops/downdate.h"
#include "qr/steps.h"

typedef struct {
    qr_state *qr;
    sure_verdicts sure;
} scalar_columns;

static inline double squares_from(const qr_state *qr, ptrdiff_t row, ptrdiff_t j)
{
    return short_squares(entry(qr->a, row, j), qr->a.rows - row, qr->norms.boost);
}

SPECIALIZED ptrdiff_t find_pivot(void *columns)
{
    const qr_state *const qr = ((scalar_columns *)columns)->qr;
    const ptrdiff_t pivot = qr->a.cols - qr->done > SMALL_MAX_ROWS
                                ? largest_remaining(qr, qr->norms.squares)
                                : largest_from(qr->norms.squares, qr->done, qr->a.cols);
    return pivot_if_in_range(qr->norms.squares[pivot], pivot);
}

SPECIALIZED pivot_column swap_in(void *columns, ptrdiff_t pivot)
{
    const qr_state *const qr = ((scalar_columns *)columns)->qr;
    const matrix a = qr->a;
    const ptrdiff_t k = qr->done;
    const double squares = squares_from(qr, k + 1, pivot);
    for (ptrdiff_t i = 0; i < a.rows; i++)
        swap_numbers(a.data + i, k * a.stride, pivot * a.stride);
    copy_norm(&qr->norms, k, &qr->norms, pivot);
    return (pivot_column){column_vector(entry(a, k + 1, k), a.rows - k - 1), squares};
}

SPECIALIZED bool accept(void *columns, double diagonal)
{
    scalar_columns *const s = columns;
    qr_state *const qr = s->qr;
    if (s->sure.has_skipped_all && is_sure(&s->sure, &qr->estimator, &qr->a, diagonal))
        return qr->estimator.found->rank > qr->done;
    return accept_next_column(qr, diagonal);
}

/* x and y, which may be the same, start at their heads. Returns those. */
SPECIALIZED vec reflect_pair(const double *v, double tau, double *x, double *y, ptrdiff_t length)
{
    vec sums = pair_of(x[0], y[0]);
    for (ptrdiff_t i = 1; i < length; i++)
        sums = vec_add_product(sums, vec_splat(v[i]), pair_of(x[i], y[i]));
    const vec weights = vec_mul(vec_splat(tau), sums);
    const vec heads = vec_sub(pair_of(x[0], y[0]), weights);
    vec_scatter((double *[]){x, y}, heads);
    for (ptrdiff_t i = 1; i < length; i++)
        vec_scatter((double *[]){x + i, y + i},
                    vec_update(pair_of(x[i], y[i]), vec_splat(v[i]), weights));
    return heads;
}

SPECIALIZED void reflect(void *columns, const reflector *h)
{
    const qr_state *const qr = ((scalar_columns *)columns)->qr;
    const matrix a = qr->a;
    const partial_norms norms = qr->norms;
    const ptrdiff_t k = qr->done;
    const ptrdiff_t length = a.rows - k;
    double *const v = entry(a, k, k);
    if (length == 1 || (h->tau == 0.0 && !needs_norms(qr)))
        return;
    for (ptrdiff_t i = 1; i < length; i++)
        v[i] *= h->factor;
    vec wear = vec_zero();
    for (ptrdiff_t j = k + 1; j < a.cols; j += WIDTH) {
        const ptrdiff_t lanes = smaller(WIDTH, a.cols - j);
        double *const x = entry(a, k, j);
        double *const y = entry(a, k, j + lanes - 1);
        const vec heads = h->tau == 0.0 ? pair_of(*x, *y) : reflect_pair(v, h->tau, x, y, length);
        downdate(&norms, j, lanes, vec_splice(heads, vec_zero(), lanes), &wear);
    }
    for (ptrdiff_t j = k + 1; shows_wear(wear) && j < a.cols; j++)
        if (is_worn(&norms, j))
            set_exact(&norms, j, squares_from(qr, k + 1, j));
}

SPECIALIZED void finish(void *columns)
{
    (void)columns;
}

void slicot_lsq_scalar_steps(qr_state *qr)
{
    scalar_columns s = {qr, {.has_skipped_all = !qr->estimator.test->needs_sval && qr->done == 0}};
    take_steps(qr, (column_layout){find_pivot, swap_in, accept, reflect, finish}, &s,
               last_step(qr));
    if (s.sure.has_skipped_all && !is_finished(qr))
        catch_up_on_estimates(&s.sure, &qr->estimator, &qr->a);
}
