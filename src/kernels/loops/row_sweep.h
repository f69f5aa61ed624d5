/* The steps of sweep.h on a copy whose vectors run along the rows, so that no sum crosses lanes.
 *
 * Each pivot moves from the copy to a. The updates that are due before step k start at row k. The
 * lanes of finished columns that share a vector with others hold stale numbers. There are too few
 * rows for sums to need runs. */
#ifndef SLICOT_LSQ_ROW_SWEEP_H
#define SLICOT_LSQ_ROW_SWEEP_H

#include "kernels/loops/copies.h"
#include "kernels/loops/sweep.h"

enum { ROW_VECTORS = 4 };

/* Brings column j up to date for step k, in column k of a. Returns its squares below row k. */
SPECIALIZED double fetch_column(const fused_qr *qr, ptrdiff_t k, ptrdiff_t j)
{
    const matrix copy = qr->copy;
    double *const to = entry(qr->a, 0, k);
    for (ptrdiff_t i = 0; i < copy.cols; i++)
        to[i] = *entry(copy, j, i);
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    const due_pair weights = weights_of(qr, j);
    vec sum = vec_zero();
    ptrdiff_t skipped = 1;
    for (ptrdiff_t i = k; i < copy.cols; i += WIDTH, skipped = 0) {
        const ptrdiff_t lanes = smaller(WIDTH, copy.cols - i);
        vec x =
            apply_due(vec_load_first(to + i, lanes), due_entries(newer, older, i, lanes), weights);
        vec_store_first(to + i, x, lanes);
        x = skipped > 0 ? vec_splice(vec_zero(), x, 1) : x;
        sum = vec_add_product(sum, x, x);
    }
    return vec_scalar(vec_sum(sum));
}

SPECIALIZED taken_pivot take_row_pivot(const fused_qr *qr, ptrdiff_t k, ptrdiff_t pivot)
{
    if (!swap_norms(qr, k, pivot))
        return (taken_pivot){NO_PIVOT, 0.0};
    const double squares = fetch_column(qr, k, pivot);
    const matrix copy = qr->copy;
    for (ptrdiff_t i = 0; i < copy.cols; i++)
        *entry(copy, pivot, i) = *entry(copy, k, i);
    qr->weights[pivot] = qr->weights[k];
    qr->older_weights[pivot] = qr->older_weights[k];
    return (taken_pivot){pivot, squares};
}

static taken_pivot start_row_sweeps(const fused_qr *qr, const double *squares)
{
    const matrix copy = qr->copy;
    for (ptrdiff_t i = 0; i < copy.cols; i++)
        vec_store(entry(copy, round_up(copy.rows, WIDTH) - WIDTH, i), vec_zero());
    transpose(&qr->a, &copy);
    start_vectors(qr, squares);
    return take_row_pivot(qr, 0, index_of_largest(squares, qr->a.cols));
}

SPECIALIZED due_pair entries_in_row(const double *newer, const double *older, ptrdiff_t i)
{
    return (due_pair){vec_splat(newer[i]), vec_splat(older[i])};
}

static void finish_row_sweeps(const fused_qr *qr, ptrdiff_t k, ptrdiff_t first)
{
    const matrix copy = qr->copy;
    for (ptrdiff_t i = k; i < qr->reach && k > 0; i++) {
        const due_pair entries =
            entries_in_row(due_reflector(qr, k, 0), due_reflector(qr, k, 1), i);
        for (ptrdiff_t j = vector_start(first); j < copy.rows; j += WIDTH)
            vec_store(entry(copy, j, i),
                      apply_due(vec_load(entry(copy, j, i)), entries,
                                due_entries(qr->weights, qr->older_weights, j, WIDTH)));
    }
    const matrix a = trailing(qr->a, 0, first);
    if (a.cols > 0)
        transpose(&(matrix){copy.data + first, a.cols, copy.cols, copy.stride}, &a);
}

typedef struct {
    matrix copy; /* to the reflectors' reach */
    ptrdiff_t k;
    const double *v; /* this step's reflector */
    const double *newer;
    const double *older;
    double *weights;
    double *older_weights;
    double tau;
    double overlap; /* on an odd step: v'newer, below row k */
} row_step;

/* The rows below k take both due reflectors, and add to the dots. */
SPECIALIZED void update_rows(const row_step *s, ptrdiff_t j, ptrdiff_t vectors, vec dots[])
{
    due_pair weights[ROW_VECTORS];
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++)
        weights[c] = due_entries(s->weights, s->older_weights, j + c * WIDTH, WIDTH);
    for (ptrdiff_t i = s->k + 1; i < s->copy.cols; i++) {
        double *const row = entry(s->copy, j, i);
        const due_pair entries = entries_in_row(s->newer, s->older, i);
        const vec in_v = vec_splat(s->v[i]);
        UNROLL
        for (ptrdiff_t c = 0; c < vectors; c++) {
            const vec x = apply_due(vec_load(row + c * WIDTH), entries, weights[c]);
            vec_store(row + c * WIDTH, x);
            dots[c] = vec_add_product(dots[c], in_v, x);
        }
    }
}

SPECIALIZED void add_row(const row_step *s, ptrdiff_t j, ptrdiff_t vectors, ptrdiff_t i, vec dots[])
{
    const vec in_v = vec_splat(s->v[i]);
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++)
        dots[c] = vec_add_product(dots[c], in_v, vec_load(entry(s->copy, j + c * WIDTH, i)));
}

SPECIALIZED void read_rows(const row_step *s, ptrdiff_t j, ptrdiff_t vectors, vec dots[])
{
    const ptrdiff_t end = s->copy.cols;
    ptrdiff_t i = s->k + 1;
    vec others[ROW_VECTORS];
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++)
        others[c] = vec_zero();
    for (; i + 2 <= end; i += 2) {
        add_row(s, j, vectors, i, dots);
        add_row(s, j, vectors, i + 1, others);
    }
    if (i < end)
        add_row(s, j, vectors, i, dots);
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++)
        dots[c] = vec_add(dots[c], others[c]);
}

/* Finds the new weights of so many vectors of columns from j on, and their row k of R. */
SPECIALIZED void sweep_strip(const row_step *s, ptrdiff_t j, ptrdiff_t vectors, bool updates)
{
    const ptrdiff_t k = s->k;
    vec dots[ROW_VECTORS];
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++)
        dots[c] = vec_zero();
    if (updates)
        update_rows(s, j, vectors, dots);
    else
        read_rows(s, j, vectors, dots);
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++, j += WIDTH) {
        const vec weight = vec_load(s->weights + j);
        vec in_row_k = vec_load(entry(s->copy, j, k));
        if (updates)
            in_row_k =
                vec_sub_product(in_row_k, vec_splat(s->older[k]), vec_load(s->older_weights + j));
        else
            dots[c] = vec_sub_product(dots[c], vec_splat(s->overlap), weight);
        in_row_k = vec_sub_product(in_row_k, vec_splat(s->newer[k]), weight);
        const vec next = vec_mul(vec_splat(s->tau), vec_add(in_row_k, dots[c]));
        vec_store(entry(s->copy, j, k), vec_sub(in_row_k, next));
        vec_store(s->older_weights + j, updates ? vec_zero() : weight);
        vec_store(s->weights + j, next);
    }
}

SPECIALIZED void sweep_strips(const row_step *s, bool updates)
{
    ptrdiff_t j = vector_start(s->k + 1);
    for (; j + (ROW_VECTORS - 1) * (ptrdiff_t)WIDTH < s->copy.rows;
         j += (ptrdiff_t)ROW_VECTORS * WIDTH)
        sweep_strip(s, j, ROW_VECTORS, updates);
    UNROLL
    for (ptrdiff_t vectors = 1; vectors < ROW_VECTORS; vectors++)
        if (vectors * WIDTH == round_up(s->copy.rows - j, WIDTH))
            sweep_strip(s, j, vectors, updates);
}

/* Applies what is due and computes all norms anew, which costs little more than some. Returns the
 * pivot for step k. */
OUT_OF_LINE ptrdiff_t renew_norms_by_rows(const fused_qr *qr, ptrdiff_t k)
{
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    for (ptrdiff_t j = vector_start(k); j < qr->a.cols; j += WIDTH) {
        const due_pair weights = due_entries(qr->weights, qr->older_weights, j, WIDTH);
        vec sum = vec_zero();
        for (ptrdiff_t i = k; i < qr->a.rows; i++) {
            vec x = apply_due(vec_load(entry(qr->copy, j, i)), entries_in_row(newer, older, i),
                              weights);
            vec_store(entry(qr->copy, j, i), x);
            sum = vec_add_product(sum, x, x);
        }
        vec_store(qr->weights + j, vec_zero());
        vec_store(qr->older_weights + j, vec_zero());
        vec_store(qr->squares + j, sum);
        vec_store(qr->exact_squares + j, sum);
    }
    return k + index_of_largest(qr->squares + k, qr->a.cols - k);
}

/* Takes row k of R out of the norms; returns the next pivot. */
SPECIALIZED ptrdiff_t downdate_by_row(const fused_qr *qr, ptrdiff_t k, double beta)
{
    const ptrdiff_t cols = qr->a.cols;
    const double *const row = entry(qr->copy, 0, k);
    double *const squares = qr->squares;
    const double *const exact = qr->exact_squares;
    vec largest_squares = vec_zero();
    vec excess = vec_zero();
    for (ptrdiff_t j = vector_start(k + 1); j < cols; j += WIDTH) {
        const vec r = vec_load(row + j);
        vec left = vec_sub_product(vec_load(squares + j), r, r);
        vec lack = vec_sub(vec_mul(vec_load(exact + j), vec_splat(DOWNDATE_LIMIT)), left);
        if (j <= k) {
            left = vec_splice(vec_zero(), left, k + 1 - j);
            lack = vec_splice(vec_zero(), lack, k + 1 - j);
        }
        vec_store(squares + j, left);
        largest_squares = vec_max(largest_squares, left);
        excess = vec_max(excess, lack);
    }
    largest_squares = vec_largest(largest_squares);
    if (must_catch_up(k, beta, largest_squares) || vec_first_greater(excess, vec_zero()) < WIDTH)
        return renew_norms_by_rows(qr, k + 1);
    return k + 1 + find(squares + k + 1, cols - k - 1, largest_squares);
}

static taken_pivot sweep_rows(const fused_qr *qr, ptrdiff_t k, double beta, double factor,
                              double tau)
{
    double *const v = entry(qr->a, 0, k);
    row_step s = {.copy = {qr->copy.data, qr->copy.rows, qr->reach, qr->copy.stride},
                  .k = k,
                  .v = v,
                  .newer = due_reflector(qr, k, 0),
                  .older = due_reflector(qr, k, 1),
                  .weights = qr->weights,
                  .older_weights = qr->older_weights,
                  .tau = tau};
    v[k] = beta;
    s.overlap = vec_scalar(scale_and_dot(v + k + 1, qr->reach - k - 1, factor, s.newer + k + 1));
    if (is_updating_step(k))
        sweep_strips(&s, true);
    else
        sweep_strips(&s, false);
    if (k + 1 == qr->steps)
        return (taken_pivot){NO_PIVOT, 0.0};
    return take_row_pivot(qr, k + 1, downdate_by_row(qr, k, beta));
}

#endif
