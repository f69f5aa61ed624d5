/* The pass on a transposed copy, across a strip of columns at a time, so that no sum crosses lanes.
 *
 * There are too few rows for sums to need runs. The lanes of finished columns that share a vector
 * with others hold stale numbers, and norms of zero. */
#ifndef SLICOT_LSQ_PASS_ACROSS_H
#define SLICOT_LSQ_PASS_ACROSS_H

#include "kernels/loops/downdate.h"
#include "kernels/loops/transpose.h"
#include "kernels/loops/vectors.h"

enum { STRIP_VECTORS = 4 };

SPECIALIZED ptrdiff_t vector_start(ptrdiff_t j)
{
    return j & -(ptrdiff_t)WIDTH;
}

/* The vector that is owed before step k. Before the first the weights are zero, and any serves. */
SPECIALIZED const double *owed_vector(const transposed_qr *qr, ptrdiff_t k)
{
    return entry(qr->a, 0, larger(k - 1, 0));
}

static void start_across(const transposed_qr *qr, const partial_norms *norms)
{
    const matrix copy = qr->copy;
    for (ptrdiff_t i = 0; i < copy.cols; i++)
        vec_store(entry(copy, vector_start(copy.rows - 1), i), vec_zero());
    transpose(&qr->a, &copy);
    for (ptrdiff_t j = 0; j < copy.rows; j += WIDTH) {
        const ptrdiff_t lanes = smaller(WIDTH, copy.rows - j);
        vec_store(qr->norms.squares + j, vec_load_first(norms->squares + j, lanes));
        vec_store(qr->norms.floors + j, vec_load_first(norms->floors + j, lanes));
        vec_store(qr->weights + j, vec_zero());
    }
}

/* Moves so many rows of the pivot from row i on, with what they owe, and returns them. */
SPECIALIZED vec fetch_rows(const transposed_qr *qr, ptrdiff_t k, ptrdiff_t j, ptrdiff_t i,
                           ptrdiff_t lanes)
{
    double *places[WIDTH];
    UNROLL
    for (ptrdiff_t lane = 0; lane < WIDTH; lane++)
        places[lane] = entry(qr->copy, j, i + lane % lanes);
    const vec x = vec_update(vec_gather(places), vec_load_first(owed_vector(qr, k) + i, lanes),
                             vec_splat(qr->weights[j]));
    vec_store_first(entry(qr->a, i, k), x, lanes);
    UNROLL
    for (ptrdiff_t lane = 0; lane < lanes; lane++)
        *places[lane] = places[lane][k - j];
    return x;
}

static double fetch_pivot(const transposed_qr *given, ptrdiff_t k, ptrdiff_t j)
{
    const transposed_qr held = *given;
    const transposed_qr *const qr = &held;
    const matrix copy = qr->copy;
    const vec boost = vec_splat(qr->norms.boost);
    vec sum = vec_zero();
    double rest = 0.0;
    fetch_rows(qr, k, j, k, 1);
    ptrdiff_t i = k + 1;
    for (; i + WIDTH <= copy.cols; i += WIDTH) {
        const vec x = vec_mul(fetch_rows(qr, k, j, i, WIDTH), boost);
        sum = vec_add_product(sum, x, x);
    }
    for (; i < copy.cols; i++) {
        const double x = vec_scalar(fetch_rows(qr, k, j, i, 1)) * qr->norms.boost;
        rest += x * x;
    }
    for (i = 0; i < k; i++) {
        *entry(qr->a, i, k) = *entry(copy, j, i);
        *entry(copy, j, i) = *entry(copy, k, i);
    }
    qr->weights[j] = qr->weights[k];
    copy_norm(&qr->norms, k, &qr->norms, j);
    set_exact(&qr->norms, k, 0.0);
    return vec_scalar(vec_sum(sum)) + rest;
}

typedef struct {
    transposed_qr qr;
    ptrdiff_t k;
    const double *u;
    const double *v;
    double tau;
    vec largest; /* of the downdated squares so far */
    vec wear;
} across_step;

SPECIALIZED void pass_row(const across_step *s, ptrdiff_t i, ptrdiff_t j, ptrdiff_t vectors,
                          const vec weights[], vec sums[])
{
    double *const row = entry(s->qr.copy, j, i);
    const vec in_u = vec_splat(s->u[i]);
    const vec in_v = vec_splat(s->v[i]);
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++) {
        const vec x = vec_update(vec_load(row + c * WIDTH), in_u, weights[c]);
        vec_store(row + c * WIDTH, x);
        sums[c] = vec_add_term(sums[c], in_v, x);
    }
}

/* So many vectors of columns, from j on. */
SPECIALIZED void pass_strip(across_step *s, ptrdiff_t j, ptrdiff_t vectors)
{
    const ptrdiff_t k = s->k;
    vec weights[STRIP_VECTORS];
    vec even[STRIP_VECTORS];
    vec odd[STRIP_VECTORS];
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++) {
        weights[c] = vec_load(s->qr.weights + j + c * WIDTH);
        even[c] = odd[c] = vec_zero();
    }
    ptrdiff_t i = k + 1;
    ROLLED
    for (; i + 2 <= s->qr.reach; i += 2) {
        pass_row(s, i, j, vectors, weights, even);
        pass_row(s, i + 1, j, vectors, weights, odd);
    }
    if (i < s->qr.reach)
        pass_row(s, i, j, vectors, weights, even);
    UNROLL
    for (ptrdiff_t c = 0; c < vectors; c++, j += WIDTH) {
        vec heads = vec_load(entry(s->qr.copy, j, k));
        vec_store(s->qr.weights + j, reflect_heads(&heads, weights[c], vec_splat(s->u[k]),
                                                   vec_splat(s->tau), vec_add(even[c], odd[c])));
        vec_store(entry(s->qr.copy, j, k), heads);
        if (c == 0 && j <= k)
            heads = vec_splice(vec_zero(), heads, k + 1 - j);
        s->largest = vec_max(s->largest, downdate(&s->qr.norms, j, WIDTH, heads, &s->wear));
    }
}

/* Row i of the columns from j on, with what it owes before step k. */
SPECIALIZED vec finished_row(const transposed_qr *qr, ptrdiff_t k, ptrdiff_t i, ptrdiff_t j)
{
    return vec_update(vec_load(entry(qr->copy, j, i)), vec_splat(owed_vector(qr, k)[i]),
                      vec_load(qr->weights + j));
}

/* Before step k. */
OUT_OF_LINE void renew_worn_norms(const transposed_qr *given, ptrdiff_t k)
{
    const transposed_qr qr = *given;
    for (ptrdiff_t j = vector_start(k); j < qr.a.cols; j += WIDTH) {
        if (!shows_wear(vec_sub(vec_load(qr.norms.floors + j), vec_load(qr.norms.squares + j))))
            continue;
        vec sum = vec_zero();
        for (ptrdiff_t i = k; i < qr.a.rows; i++) {
            const vec x = vec_mul(finished_row(&qr, k, i, j), vec_splat(qr.norms.boost));
            sum = vec_add_product(sum, x, x);
        }
        double squares[WIDTH];
        vec_store(squares, sum);
        for (ptrdiff_t lane = 0; lane < WIDTH; lane++)
            if (is_worn(&qr.norms, j + lane))
                set_exact(&qr.norms, j + lane, squares[lane]);
    }
}

static ptrdiff_t pass_across(const transposed_qr *qr, ptrdiff_t k, double factor, double tau)
{
    enum { STRIP = STRIP_VECTORS * WIDTH };
    const ptrdiff_t cols = qr->a.cols;
    double *const v = entry(qr->a, 0, k);
    scale(v + k + 1, qr->reach - k - 1, factor); /* in the pieces that fetch_pivot has stored */
    across_step s = {*qr, k, owed_vector(qr, k), v, tau, vec_zero(), vec_zero()};
    ptrdiff_t j = vector_start(k + 1);
    for (; cols - j > STRIP - WIDTH; j += STRIP)
        pass_strip(&s, j, STRIP_VECTORS);
    _Static_assert(STRIP_VECTORS == 4, "a case for each size");
    if (cols - j > 2 * (ptrdiff_t)WIDTH)
        pass_strip(&s, j, 3);
    else if (cols - j > WIDTH)
        pass_strip(&s, j, 2);
    else if (cols - j > 0)
        pass_strip(&s, j, 1);

    const double *const later = qr->norms.squares + k + 1;
    if (!shows_wear(s.wear) || k + 1 == qr->a.rows)
        return k + 1 + find(later, cols - k - 1, vec_largest(s.largest));
    renew_worn_norms(qr, k + 1);
    return k + 1 + index_of_largest(later, cols - k - 1);
}

static void return_columns(const transposed_qr *given, ptrdiff_t k, ptrdiff_t first)
{
    const transposed_qr qr = *given;
    const matrix copy = qr.copy;
    for (ptrdiff_t i = k; i < qr.reach && k > 0; i++)
        for (ptrdiff_t j = vector_start(first); j < copy.rows; j += WIDTH)
            vec_store(entry(copy, j, i), finished_row(&qr, k, i, j));
    const matrix a = trailing(qr.a, 0, first);
    transpose(&(matrix){copy.data + first, a.cols, copy.cols, copy.stride}, &a);
}

#endif
