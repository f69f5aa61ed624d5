#include "qr/pivot_selector.h"

#include <math.h>

/* A predicted squared norm is off by about roundoff * reference * growth, where growth is the
 * squared norm of s->inverse. It is trusted down to this fraction of reference * growth, which
 * keeps it about as accurate as LAPACK's downdated norms. */
#define TRUSTED_FRACTION 1e-7
/* A block that would start under this fraction of the reference starts from exact norms. */
#define RENEWAL_FRACTION 1e-4

void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width)
{
    const ptrdiff_t n = qr->a.cols;
    const ptrdiff_t batch = GRAM_BATCH * width / BLOCK_WIDTH;
    const ptrdiff_t slots = smaller(GRAM_SLOTS * width / BLOCK_WIDTH, n);
    s->qr = qr;
    s->predicted = arena_vector(memory, n);
    s->cholesky = arena_matrix(memory, n, width);
    s->inverse = arena_matrix(memory, width, width);
    s->batch = (matrix){arena_vector(memory, batch * n), batch, n, batch};
    s->gram = arena_matrix(memory, n, slots);
    s->owners_rows = arena_matrix(memory, width, slots);
    s->cached = 0;
    s->computed = 0;
    s->next_batch = GRAM_MIN_BATCH;
    s->reference = 0.0;
}

static void free_slot(pivot_selector *s, ptrdiff_t slot, ptrdiff_t first_row)
{
    if (slot == --s->cached)
        return;
    s->owners[slot] = s->owners[s->cached];
    const matrix last = block(s->gram, first_row, s->cached, s->gram.rows - first_row, 1);
    const matrix hole = block(s->gram, first_row, slot, last.rows, 1);
    s->qr->with->kernels->copy(&last, &hole);
}

static void evict_smallest(pivot_selector *s, ptrdiff_t k)
{
    ptrdiff_t smallest = 0;
    for (ptrdiff_t slot = 1; slot < s->cached; slot++)
        if (s->predicted[s->owners[slot]] < s->predicted[s->owners[smallest]])
            smallest = slot;
    free_slot(s, smallest, k);
}

/* Lists the pivot, in place k, then the count - 1 largest other columns that have no slot. */
static void list_candidates(const pivot_selector *s, ptrdiff_t k, double *keys, ptrdiff_t *list,
                            ptrdiff_t count)
{
    for (ptrdiff_t j = k; j < s->gram.rows; j++)
        keys[j] = s->predicted[j];
    for (ptrdiff_t slot = 0; slot < s->cached; slot++)
        keys[s->owners[slot]] = -HUGE_VAL;

    list[0] = k;
    ptrdiff_t listed = 1;
    double threshold = -HUGE_VAL;
    for (ptrdiff_t j = k + 1; j < s->gram.rows && count > 1; j++) {
        if (keys[j] <= threshold)
            continue;
        listed = smaller(listed + 1, count);
        ptrdiff_t place = listed - 1;
        for (; place > 1 && keys[list[place - 1]] < keys[j]; place--)
            list[place] = list[place - 1];
        list[place] = j;
        if (listed == count)
            threshold = keys[list[count - 1]];
    }
}

/* A matrix of low rank wastes most of a batch, so batches grow with the rank found. Correlated
 * columns overtake each other and waste some too, which matters more than passes over a cache. */
static void plan_next_batch(pivot_selector *s, ptrdiff_t k)
{
    const matrix rest = trailing(s->qr->a, k, k);
    ptrdiff_t most = GRAM_BATCH;
    if (rest.rows * rest.cols <= CACHED_WORDS)
        most = s->computed - k > k / 4 ? GRAM_MIN_BATCH : GRAM_CACHED_BATCH;
    s->next_batch = smaller(larger(GRAM_MIN_BATCH, k / LINE * LINE), most);
}

/* Computes the Gram columns of the pivot and its likeliest successors; returns the pivot's slot. */
static ptrdiff_t compute_batch(pivot_selector *s, ptrdiff_t first, ptrdiff_t k)
{
    const matrix a = s->qr->a;
    const ptrdiff_t count = smaller(smaller(s->next_batch, s->batch.rows), a.cols - k - s->cached);
    while (s->cached + count > s->gram.cols)
        evict_smallest(s, k);
    list_candidates(s, k, entry(s->cholesky, 0, k - first), s->owners + s->cached, count);

    /* G(k:, candidates) = (C(:, candidates)' C(:, k:))' */
    const matrix batch = block(s->batch, 0, k, count, a.cols - k);
    const matrix slots = block(s->gram, k, s->cached, a.cols - k, count);
    s->qr->with->kernels->multiply(&(product){.c = batch,
                                              .a = trailing(a, first, 0),
                                              .transpose_a = true,
                                              .a_columns = s->owners + s->cached,
                                              .b = trailing(a, first, k),
                                              .pack = s->pack});
    s->qr->with->kernels->transpose(&batch, &slots);
    s->cached += count;
    plan_next_batch(s, k);
    s->computed += count;
    return s->cached - count;
}

/* Moves the pivot to place k; returns its slot, or -1. */
static ptrdiff_t move_pivot(pivot_selector *s, ptrdiff_t first, ptrdiff_t k, ptrdiff_t pivot)
{
    swap_columns(s->qr, k, pivot);
    swap_numbers(s->qr->work, k, pivot);
    swap_numbers(s->predicted, k, pivot);
    for (ptrdiff_t i = 0; i < k - first; i++)
        swap_numbers(entry(s->cholesky, 0, i), k, pivot);

    ptrdiff_t found = -1;
    for (ptrdiff_t slot = 0; slot < s->cached; slot++) {
        *entry(s->gram, pivot, slot) = *entry(s->gram, k, slot);
        if (s->owners[slot] == pivot) {
            found = slot;
            s->owners[slot] = k;
        } else if (s->owners[slot] == k) {
            s->owners[slot] = pivot;
        }
    }
    return found;
}

/* L(k+1:, i) = (G(k+1:, k) - L(k+1:, :i) L(k, :i)') / L(k, i), for the block's pivot number i. */
static void cholesky_step(pivot_selector *s, ptrdiff_t i, ptrdiff_t k, ptrdiff_t slot)
{
    const kernel_table *const kernels = s->qr->with->kernels;
    const ptrdiff_t rest = s->gram.rows - k - 1;
    const matrix gram = block(s->gram, k + 1, slot, rest, 1);
    const matrix column = block(s->cholesky, k + 1, i, rest, 1);
    kernels->copy(&gram, &column);
    if (i > 0)
        kernels->multiply(&(product){.c = column,
                                     .mode = PRODUCT_SUBTRACT,
                                     .a = block(s->cholesky, k + 1, 0, rest, i),
                                     .b = block(s->cholesky, k, 0, 1, i),
                                     .transpose_b = true});
    const double reciprocal = 1.0 / sqrt(s->predicted[k]);
    kernels->scale_and_downdate(column.data, rest, reciprocal, s->predicted + k + 1);
    *entry(s->cholesky, k, i) = reciprocal;
}

/* Adds the column of the block's pivot number i to the inverse; returns its sum of squares.
 * The diagonal of cholesky holds reciprocals. */
static double grow_inverse(const pivot_selector *s, ptrdiff_t first, ptrdiff_t i, ptrdiff_t pivot)
{
    double *const column = entry(s->inverse, 0, i);
    set_zero(column, i);
    for (ptrdiff_t l = 0; l < i; l++) {
        const double ratio = *entry(s->cholesky, pivot, l) * *entry(s->cholesky, first + l, l);
        for (ptrdiff_t r = 0; r <= l; r++)
            column[r] -= ratio * *entry(s->inverse, r, l);
    }
    column[i] = 1.0;
    return s->qr->with->kernels->sum_squares(column, i + 1);
}

/* Starts from exact norms where the downdated ones have lost too many digits. */
static void start_block(pivot_selector *s)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t first = qr->done;
    const matrix rest = trailing(qr->a, first, first);
    double *const squares = qr->work + first;
    const double largest = squares[qr->with->kernels->first_largest(squares, rest.cols)];
    if (first == 0) {
        s->reference = largest;
    } else if (largest < RENEWAL_FRACTION * s->reference) {
        s->reference = qr->with->kernels->column_squares(&rest, squares);
        s->cached = 0;
    }
    for (ptrdiff_t j = first; j < qr->a.cols; j++)
        s->predicted[j] = qr->work[j];
}

ptrdiff_t slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t *came_from)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t first = qr->done;
    const ptrdiff_t width = smaller(s->cholesky.cols, qr->a.cols - first);
    const double least_diagonal =
        stops_at_rank(qr) ? least_acceptable_diagonal(&qr->estimator) : 0.0;
    start_block(s);

    double growth = 0.0;
    for (ptrdiff_t i = 0;; i++) {
        const ptrdiff_t k = first + i;
        const ptrdiff_t pivot =
            k + qr->with->kernels->first_largest(s->predicted + k, qr->a.cols - k);
        const double squares = s->predicted[pivot];
        growth += grow_inverse(s, first, i, pivot);
        if (squares <= SQUARES_LOW || squares < TRUSTED_FRACTION * s->reference * growth)
            return i;

        came_from[i] = pivot;
        ptrdiff_t slot = move_pivot(s, first, k, pivot);
        const bool is_last = i + 1 == width || sqrt(squares) < least_diagonal;
        if (!is_last) {
            slot = slot >= 0 ? slot : compute_batch(s, first, k);
            cholesky_step(s, i, k, slot);
        }
        if (slot >= 0)
            free_slot(s, slot, k);
        if (is_last)
            return i + 1;
    }
}

void slicot_lsq_downdate_selector(pivot_selector *s, ptrdiff_t count)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t k = qr->done;
    const ptrdiff_t rest = qr->a.cols - k;

    /* With the true rows of R, the errors of one block's Cholesky steps do not reach the next. */
    const matrix r12 = block(qr->a, k - count, k, count, rest);
    const matrix r12_transposed = block(s->cholesky, k, 0, rest, count);
    qr->with->kernels->transpose(&r12, &r12_transposed);
    for (ptrdiff_t i = 0; i < count; i++)
        qr->with->kernels->scale_and_downdate(entry(r12_transposed, 0, i), rest, 1.0, qr->work + k);

    /* G = G - R12' R12(:, owners) */
    for (ptrdiff_t slot = 0; slot < s->cached; slot++)
        for (ptrdiff_t i = 0; i < count; i++)
            *entry(s->owners_rows, i, slot) = *entry(r12, i, s->owners[slot] - k);
    qr->with->kernels->multiply(&(product){.c = block(s->gram, k, 0, rest, s->cached),
                                           .mode = PRODUCT_SUBTRACT,
                                           .a = r12_transposed,
                                           .b = block(s->owners_rows, 0, 0, count, s->cached)});
}
