/* The fused steps, by columns. Each step makes one pass over the later columns: its sweep.
 *
 * Step k has the reflector I - tau v v'. For each later column c it finds the weight w = tau v'c,
 * but leaves the update c = c - w v due. Let v1, w1 and v2, w2 be those of the last two steps.
 *
 *     even k    c = c - w2 v2 - w1 v1,    w = tau v'c                  reads c and writes it
 *     odd k     c still lacks w1 v1, so   w = tau (v'c - w1 (v'v1))    only reads c
 *
 * So an odd step lags by one reflector. If the fall rule forbids that, w1 v1 is applied first.
 * "Newer" and "older" below are 1 and 2. There are too few rows for sums to need runs.
 *
 * Vectors start at multiples of WIDTH rows in every step, so a load finds the whole of an earlier
 * store. The top vector, which holds row k, is updated at once: it yields row k of R. So the
 * updates that are due before step k start at the first vector boundary at or below row k. */
#ifndef SLICOT_LSQ_SWEEP_H
#define SLICOT_LSQ_SWEEP_H

#include "kernels/loops/vectors.h"

/* The due reflector of age 0 or 1. Where there is none its weights are zero, and any column
 * serves. */
SPECIALIZED const double *due_reflector(const fused_qr *qr, ptrdiff_t k, ptrdiff_t age)
{
    return entry(qr->a, 0, larger(k % 2 == 0 ? k - 1 - age : k - 1, 0));
}

SPECIALIZED bool is_updating_step(ptrdiff_t k)
{
    return k % 2 == 0 && k > 0;
}

/* Whether reflector k must be applied before the next step takes its dot products. */
SPECIALIZED bool must_catch_up(ptrdiff_t k, double beta, vec largest_squares)
{
    return k % 2 == 0 && falls_too_far(beta * beta, vec_scalar(largest_squares));
}

SPECIALIZED ptrdiff_t vector_start(ptrdiff_t row)
{
    return row & -(ptrdiff_t)WIDTH;
}

/* Something of each due reflector: its entries, or a column's weights. */
typedef struct {
    vec newer;
    vec older;
} due_pair;

SPECIALIZED vec apply_due(vec x, due_pair entries, due_pair weights)
{
    return vec_sub_product(vec_sub_product(x, entries.older, weights.older), entries.newer,
                           weights.newer);
}

SPECIALIZED due_pair weights_of(const fused_qr *qr, ptrdiff_t j)
{
    return (due_pair){vec_splat(qr->weights[j]), vec_splat(qr->older_weights[j])};
}

SPECIALIZED due_pair due_entries(const double *newer, const double *older, ptrdiff_t row,
                                 ptrdiff_t lanes)
{
    return (due_pair){vec_load_first(newer + row, lanes), vec_load_first(older + row, lanes)};
}

SPECIALIZED due_pair due_at_top(const fused_qr *qr, ptrdiff_t k)
{
    return k > 0 && k == vector_start(k)
               ? due_entries(due_reflector(qr, k, 0), due_reflector(qr, k, 1), k, WIDTH)
               : (due_pair){vec_zero(), vec_zero()};
}

/* to = from with what is due, while from takes what to held. Returns to's new lanes. */
SPECIALIZED vec exchange_lanes(double *to, double *from, due_pair entries, due_pair weights)
{
    const vec displaced = vec_load(to);
    const vec updated = apply_due(vec_load(from), entries, weights);
    vec_store(from, displaced);
    vec_store(to, updated);
    return updated;
}

/* Brings column j up to date for step k and exchanges it with column to, from k's top vector down.
 * Returns the sum of its squares from row k + skipped on, skipped being 0 or 1. */
SPECIALIZED double exchange_updated(const fused_qr *qr, ptrdiff_t k, double *to, ptrdiff_t j,
                                    ptrdiff_t skipped)
{
    const ptrdiff_t rows = qr->a.rows;
    double *const from = entry(qr->a, 0, j);
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    const due_pair w = weights_of(qr, j);
    ptrdiff_t i = vector_start(k);
    vec x = exchange_lanes(to + i, from + i, due_at_top(qr, k), w);
    x = vec_splice(vec_zero(), x, k + skipped - i);
    vec sum = vec_mul(x, x);
    for (i += WIDTH; i < rows; i += WIDTH) {
        x = exchange_lanes(to + i, from + i, due_entries(newer, older, i, WIDTH), w);
        sum = vec_add_product(sum, x, x);
    }
    return vec_scalar(vec_sum(sum));
}

/* Swaps the norms of column pivot into place k; false if they are out of range. */
SPECIALIZED bool swap_norms(const fused_qr *qr, ptrdiff_t k, ptrdiff_t pivot)
{
    if (qr->squares[pivot] <= SQUARES_LOW)
        return false;
    qr->squares[pivot] = qr->squares[k];
    qr->exact_squares[pivot] = qr->exact_squares[k];
    return true;
}

SPECIALIZED taken_pivot take_column_pivot(const fused_qr *qr, ptrdiff_t k, ptrdiff_t pivot)
{
    if (!swap_norms(qr, k, pivot))
        return (taken_pivot){NO_PIVOT, 0.0};
    double *const to = entry(qr->a, 0, k);
    swap(to, entry(qr->a, 0, pivot), vector_start(k));
    const double squares = exchange_updated(qr, k, to, pivot, 1);
    qr->weights[pivot] = qr->weights[k];
    qr->older_weights[pivot] = qr->older_weights[k];
    return (taken_pivot){pivot, squares};
}

SPECIALIZED void start_vectors(const fused_qr *qr, const double *squares)
{
    for (ptrdiff_t j = 0; j < qr->a.cols; j += WIDTH) {
        const vec initial = vec_load_first(squares + j, smaller(WIDTH, qr->a.cols - j));
        vec_store(qr->squares + j, initial);
        vec_store(qr->exact_squares + j, initial);
        vec_store(qr->weights + j, vec_zero());
        vec_store(qr->older_weights + j, vec_zero());
    }
}

static taken_pivot start_sweeps(const fused_qr *qr, const double *squares)
{
    start_vectors(qr, squares);
    return take_column_pivot(qr, 0, index_of_largest(squares, qr->a.cols));
}

static void finish_sweeps(const fused_qr *qr, ptrdiff_t k, ptrdiff_t first)
{
    const fused_qr s = *qr;
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    for (ptrdiff_t j = first; j < s.a.cols; j++) {
        if (s.weights[j] == 0.0 && s.older_weights[j] == 0.0)
            continue;
        double *const x = entry(s.a, 0, j);
        const due_pair weights = weights_of(&s, j);
        for (ptrdiff_t i = round_up(k, WIDTH); i < s.reach; i += WIDTH)
            vec_store(x + i,
                      apply_due(vec_load(x + i), due_entries(newer, older, i, WIDTH), weights));
    }
}

typedef struct {
    fused_qr qr;
    const double *newer; /* the due reflectors */
    const double *older;
    const double *v; /* this step's */
    ptrdiff_t top;   /* the top vector's first row */
    ptrdiff_t diagonal_lane;
    due_pair due_top;
    vec v_top;
    vec tau;
    vec overlap;         /* on an odd step: v'newer, below the top vector */
    vec largest_squares; /* of the downdated squares so far */
    vec excess;          /* positive once one of them is under its limit */
} sweep_step;

/* What a group of columns is like, in constants. */
typedef struct {
    ptrdiff_t cols;
    bool updates;
} group_kind;

/* On one vector of rows: a takes what is due if the step updates; then dots = dots + a'v. */
SPECIALIZED void update_and_dot(const sweep_step *s, double *const a[], ptrdiff_t row, group_kind g,
                                const due_pair weights[], vec dots[])
{
    const due_pair entries = due_entries(s->newer, s->older, row, WIDTH);
    const vec v = vec_load(s->v + row);
    UNROLL
    for (ptrdiff_t c = 0; c < g.cols; c++) {
        vec x = vec_load(a[c] + row);
        if (g.updates) {
            x = apply_due(x, entries, weights[c]);
            vec_store(a[c] + row, x);
        }
        dots[c] = vec_add_product(dots[c], v, x);
    }
}

SPECIALIZED void downdate_squares(sweep_step *s, ptrdiff_t j, ptrdiff_t cols, vec r_row)
{
    const vec squares = vec_sub_product(vec_load_first(s->qr.squares + j, cols), r_row, r_row);
    const vec exact = vec_load_first(s->qr.exact_squares + j, cols);
    vec_store_first(s->qr.squares + j, squares, cols);
    s->largest_squares = vec_max(s->largest_squares, squares);
    s->excess = vec_max(s->excess, vec_sub(vec_mul(exact, vec_splat(DOWNDATE_LIMIT)), squares));
}

/* Takes a group of columns from j on. */
SPECIALIZED void sweep_columns(sweep_step *s, ptrdiff_t j, group_kind g)
{
    const ptrdiff_t cols = g.cols;
    double *a[WIDTH];
    due_pair weights[WIDTH];
    vec tops[WIDTH];
    vec dots[WIDTH];
    vec diagonal_row = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        dots[c] = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++) {
        a[c] = entry(s->qr.a, 0, j + c);
        weights[c] = weights_of(&s->qr, j + c);
        tops[c] = vec_load(a[c] + s->top);
        if (g.updates)
            tops[c] = apply_due(tops[c], s->due_top, weights[c]);
        dots[c] = vec_mul(s->v_top, tops[c]);
        diagonal_row = vec_splice(diagonal_row, vec_lane(tops[c], s->diagonal_lane), c);
    }
    for (ptrdiff_t i = s->top + WIDTH; i < s->qr.reach; i += WIDTH)
        update_and_dot(s, a, i, g, weights, dots);

    const vec still_due = g.updates ? vec_zero() : vec_load_first(s->qr.weights + j, cols);
    const vec sums = vec_sums(dots);
    const vec next =
        vec_mul(s->tau, g.updates ? sums : vec_sub_product(sums, s->overlap, still_due));
    vec_store_first(s->qr.older_weights + j, still_due, cols);
    vec_store_first(s->qr.weights + j, next, cols);
    downdate_squares(s, j, cols, vec_splice(vec_sub(diagonal_row, next), vec_zero(), cols));
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        vec_store(a[c] + s->top, vec_sub_product(tops[c], s->v_top, vec_lane(next, c)));
}

/* Finishes column k in memory, and returns its reflector's top vector: zeros, a one, the rest. */
SPECIALIZED vec finish_pivot_column(sweep_step *s, double *column, double beta, double factor)
{
    const ptrdiff_t lane = s->diagonal_lane;
    const vec top = vec_load(column + s->top);
    const vec below = vec_mul(vec_splice(vec_zero(), top, lane + 1), vec_splat(factor));
    vec_store(column + s->top, vec_splice(vec_splice(top, vec_splat(beta), lane), below, lane + 1));
    const ptrdiff_t body = s->top + WIDTH;
    const ptrdiff_t count = s->qr.reach - body;
    if (lane % 2 == 1)
        s->overlap = scale_and_dot(column + body, count, factor, s->newer + body);
    for (ptrdiff_t i = 0; lane % 2 == 0 && i < count; i += WIDTH)
        scale_lanes(column + body + i, WIDTH, factor);
    return vec_splice(vec_splice(vec_zero(), vec_splat(1.0), lane), below, lane + 1);
}

/* Brings up to date the columns whose norms have lost too many digits, or all, and computes their
 * norms anew. Returns the pivot for step k. */
OUT_OF_LINE ptrdiff_t renew_norms_by_columns(const fused_qr *qr, ptrdiff_t k, bool of_all)
{
    for (ptrdiff_t j = k; j < qr->a.cols; j++) {
        if (of_all || qr->squares[j] < DOWNDATE_LIMIT * qr->exact_squares[j]) {
            qr->squares[j] = exchange_updated(qr, k, entry(qr->a, 0, j), j, 0);
            qr->exact_squares[j] = qr->squares[j];
            qr->weights[j] = qr->older_weights[j] = 0.0;
        }
    }
    return k + index_of_largest(qr->squares + k, qr->a.cols - k);
}

SPECIALIZED void sweep_groups(sweep_step *s, ptrdiff_t j, bool updates)
{
    for (; j + WIDTH <= s->qr.a.cols; j += WIDTH)
        sweep_columns(s, j, (group_kind){WIDTH, updates});
    UNROLL
    for (ptrdiff_t cols = 1; cols < WIDTH; cols++)
        if (cols == s->qr.a.cols - j)
            sweep_columns(s, j, (group_kind){cols, updates});
}

static taken_pivot sweep(const fused_qr *qr, ptrdiff_t k, double beta, double factor, double tau)
{
    sweep_step s = {.qr = *qr,
                    .newer = due_reflector(qr, k, 0),
                    .older = due_reflector(qr, k, 1),
                    .v = entry(qr->a, 0, k),
                    .top = vector_start(k),
                    .diagonal_lane = k - vector_start(k),
                    .due_top = due_at_top(qr, k),
                    .tau = vec_splat(tau),
                    .largest_squares = vec_zero(),
                    .excess = vec_zero()};
    s.v_top = finish_pivot_column(&s, entry(qr->a, 0, k), beta, factor);
    if (is_updating_step(k))
        sweep_groups(&s, k + 1, true);
    else
        sweep_groups(&s, k + 1, false);

    if (k + 1 == qr->steps)
        return (taken_pivot){NO_PIVOT, 0.0};
    const vec largest_squares = vec_largest(s.largest_squares);
    const bool of_all = must_catch_up(k, beta, largest_squares);
    const ptrdiff_t pivot =
        of_all || vec_first_greater(s.excess, vec_zero()) < WIDTH
            ? renew_norms_by_columns(qr, k + 1, of_all)
            : k + 1 + find(qr->squares + k + 1, qr->a.cols - k - 1, largest_squares);
    return take_column_pivot(qr, k + 1, pivot);
}

#endif
