#include "qr/pivot_selector.h"

#include "kernels/magnitudes.h"

#include <math.h>
#include <string.h>

/* A predicted squared norm is off by about roundoff * reference * growth, where growth is the
 * squared norm of s->inverse. It is trusted down to this fraction of reference * growth, which
 * keeps it about as accurate as LAPACK's downdated norms. */
#define TRUSTED_FRACTION 1e-7
/* A block that would start under this fraction of the reference starts from exact norms. */
#define RENEWAL_FRACTION 1e-4
/* A row of the Cholesky factor is sound while it amplifies the squares of the Gram values' errors
 * by no more than this. */
#define SOUND_AMPLIFICATION 6.0
/* Kept Gram columns are dropped once the next pivot's squared norm has fallen by this factor. */
#define STALE_RATIO 2.0

void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width)
{
    const ptrdiff_t n = qr->a.cols;
    const ptrdiff_t batch = GRAM_BATCH * width / BLOCK_WIDTH;
    const ptrdiff_t slots =
        smaller(smaller(GRAM_SLOTS * width / BLOCK_WIDTH, larger(batch, qr->a.rows / 4)), n);
    s->qr = qr;
    s->predicted = arena_vector(memory, n);
    s->peaks = qr->work + n;
    s->cholesky = arena_matrix(memory, n, width);
    s->inverse = arena_matrix(memory, width, width);
    s->batch = (matrix){arena_vector(memory, batch * n), batch, n, batch};
    s->gram = arena_matrix(memory, n, slots);
    s->owners_rows = arena_matrix(memory, width, slots);
    s->cached = 0;
    s->computed = 0;
    s->used = 0;
    s->next_batch = qr->with->kernels->balanced_width;
    s->reference = 0.0;
    s->is_guessing_badly = false;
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
    const bool is_cached = rest.rows * rest.cols <= CACHED_WORDS;
    const ptrdiff_t balanced = s->qr->with->kernels->balanced_width;
    const ptrdiff_t least = is_cached ? balanced : GRAM_BATCH / 4;
    const ptrdiff_t ample = is_cached ? 2 * balanced : GRAM_BATCH;
    const ptrdiff_t most = s->computed - s->used > s->used / 4 ? ample / 2 : ample;
    s->next_batch = smaller(larger(least, s->used / LINE * LINE), most);
}

/* Computes the Gram columns of the pivot and its likeliest successors; returns the pivot's slot. */
static ptrdiff_t compute_batch(pivot_selector *s, ptrdiff_t first, ptrdiff_t k)
{
    const matrix a = s->qr->a;
    const ptrdiff_t count = smaller(smaller(s->next_batch, s->batch.rows), a.cols - k - s->cached);
    while (s->cached + count > s->gram.cols)
        evict_smallest(s, k);
    list_candidates(s, k, entry(s->cholesky, 0, k - first), s->owners + s->cached, count);

    ptrdiff_t reach = 1;
    for (ptrdiff_t slot = s->cached; slot < s->cached + count; slot++) {
        const matrix candidate = block(a, first, s->owners[slot], a.rows - first, 1);
        reach = slicot_lsq_reach(&candidate, reach);
    }

    /* G(k:, candidates) = (C(:, candidates)' C(:, k:))' */
    const matrix batch = block(s->batch, 0, k, count, a.cols - k);
    const matrix slots = block(s->gram, k, s->cached, a.cols - k, count);
    slicot_lsq_multiply(&s->room, &(product){.c = batch,
                                             .a = block(a, first, 0, reach, a.cols),
                                             .transpose_a = true,
                                             .a_columns = s->owners + s->cached,
                                             .b = block(a, first, k, reach, batch.cols),
                                             .pack = s->room.pack});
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
    swap_numbers(s->peaks, k, pivot);
    for (ptrdiff_t i = 0; i < k - first; i++)
        swap_numbers(entry(s->cholesky, 0, i), k, pivot);

    ptrdiff_t found = -1;
    for (ptrdiff_t slot = 0; slot < s->cached; slot++) {
        swap_numbers(entry(s->gram, 0, slot), k, pivot);
        if (s->owners[slot] == pivot) {
            found = slot;
            s->owners[slot] = k;
        } else if (s->owners[slot] == k) {
            s->owners[slot] = pivot;
        }
    }
    return found;
}

/* L(k:, i) = (G(k:, k) - L(k:, :i) L(k, :i)') / L(k, i), for the block's pivot number i. */
static void cholesky_step(pivot_selector *s, ptrdiff_t i, ptrdiff_t k, ptrdiff_t slot)
{
    const kernel_table *const kernels = s->qr->with->kernels;
    const ptrdiff_t rest = s->gram.rows - k;
    const matrix gram = block(s->gram, k, slot, rest, 1);
    const matrix column = block(s->cholesky, k, i, rest, 1);
    kernels->copy(&gram, &column);
    if (i > 0)
        kernels->multiply(&(product){.c = column,
                                     .mode = PRODUCT_SUBTRACT,
                                     .a = block(s->cholesky, k, 0, rest, i),
                                     .b = block(s->cholesky, k, 0, 1, i),
                                     .transpose_b = true});
    /* The prediction is trusted, so this is close to it, and has fewer errors. */
    const double diagonal = sqrt(column.data[0]);
    kernels->scale_and_downdate(column.data, rest, 1.0 / diagonal, s->predicted + k);
    column.data[0] = diagonal;
}

/* Adds the column of the block's pivot number i to the inverse; returns its sum of squares. */
static double grow_inverse(const pivot_selector *s, ptrdiff_t first, ptrdiff_t i, ptrdiff_t pivot)
{
    double *const column = entry(s->inverse, 0, i);
    double ratios[BLOCK_WIDTH];
    for (ptrdiff_t l = 0; l < i; l++)
        ratios[l] = -*entry(s->cholesky, pivot, l) / *entry(s->cholesky, first + l, l);
    set_zero(column, s->inverse.rows);
    if (i > 0)
        s->qr->with->kernels->multiply(&(product){.c = column_vector(column, s->inverse.rows),
                                                  .a = block(s->inverse, 0, 0, s->inverse.rows, i),
                                                  .b = column_vector(ratios, i)});
    column[i] = 1.0;
    return s->qr->with->kernels->sum_squares(column, i + 1);
}

/* Of the errors in the Gram columns of the block's pivots, by row i of the Cholesky factor. */
static double amplification(const pivot_selector *s, ptrdiff_t first, ptrdiff_t i, ptrdiff_t pivot)
{
    const double *const column = entry(s->inverse, 0, i);
    double sum = s->peaks[pivot];
    for (ptrdiff_t l = 0; l < i; l++)
        sum += column[l] * column[l] * s->peaks[first + l];
    return sum / s->predicted[pivot];
}

static bool has_faint_columns(const qr_state *qr)
{
    for (ptrdiff_t j = qr->done; j < qr->a.cols; j++)
        if (qr->work[j] <= SQUARES_LOW &&
            !slicot_lsq_are_zero(entry(qr->a, qr->done, j), qr->a.rows - qr->done))
            return true;
    return false;
}

/* Starts from exact norms where the downdated ones have lost too many digits. */
static void start_block(pivot_selector *s)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t first = qr->done;
    const matrix rest = trailing(qr->a, first, first);
    double *const squares = qr->work + first;
    const double largest = squares[qr->with->kernels->first_largest(squares, rest.cols)];
    if (s->reference == 0.0) {
        s->reference = largest;
        s->has_faint_columns = has_faint_columns(qr);
    } else if (largest < RENEWAL_FRACTION * s->reference) {
        s->reference = column_squares_of(qr->with->kernels, qr->with->helpers, &rest, squares);
        s->cached = 0;
    }
    for (ptrdiff_t j = first; j < qr->a.cols; j++)
        s->predicted[j] = qr->work[j];
    for (ptrdiff_t j = first; j < qr->a.cols && s->cached == 0; j++)
        s->peaks[j] = qr->work[j];
}

chosen_block slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t *came_from)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t first = qr->done;
    const ptrdiff_t width = smaller(s->cholesky.cols, smaller(qr->a.rows, qr->a.cols) - first);
    const double least_diagonal =
        stops_at_rank(qr) ? least_acceptable_diagonal(&qr->estimator) : 0.0;
    start_block(s);

    chosen_block chosen = {.is_sound = !s->has_faint_columns,
                           .cholesky = trailing(s->cholesky, first, 0)};
    double growth = 0.0;
    ptrdiff_t misses = 0;
    for (bool is_last = false; !is_last; chosen.count++) {
        const ptrdiff_t i = chosen.count;
        const ptrdiff_t k = first + i;
        const ptrdiff_t pivot =
            k + qr->with->kernels->first_largest(s->predicted + k, qr->a.cols - k);
        const double squares = s->predicted[pivot];
        growth += grow_inverse(s, first, i, pivot);
        if (squares <= SQUARES_LOW || squares < TRUSTED_FRACTION * s->reference * growth)
            break;

        const bool will_fail = sqrt(squares) < least_diagonal;
        if (chosen.is_sound &&
            (will_fail || amplification(s, first, i, pivot) > SOUND_AMPLIFICATION)) {
            if (i >= smaller(SOUND_MIN_WIDTH, s->cholesky.cols / 2))
                break;
            chosen.is_sound = false;
        }

        came_from[i] = pivot;
        ptrdiff_t slot = move_pivot(s, first, k, pivot);
        misses += slot < 0;
        s->is_guessing_badly = i + 1 == GUESS_TRIAL && misses + 1 >= GUESS_TRIAL;
        is_last = i + 1 == width || will_fail || s->is_guessing_badly;
        if (!is_last || chosen.is_sound) {
            slot = slot >= 0 ? slot : compute_batch(s, first, k);
            cholesky_step(s, i, k, slot);
            s->used++;
        }
        if (slot >= 0)
            free_slot(s, slot, k);
    }
    return chosen;
}

/* A Cholesky factor that is not sound gives way to the true rows of R, so that its errors do not
 * reach the next block. */
static void downdate_norms(pivot_selector *s, const chosen_block *chosen, matrix r12_transposed)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t k = qr->done;
    if (chosen->is_sound) {
        memcpy(qr->work + k, s->predicted + k, (size_t)r12_transposed.rows * sizeof *qr->work);
        return;
    }
    const matrix r12 =
        block(qr->a, k - r12_transposed.cols, k, r12_transposed.cols, r12_transposed.rows);
    qr->with->kernels->transpose(&r12, &r12_transposed);
    for (ptrdiff_t i = 0; i < r12.rows; i++)
        qr->with->kernels->scale_and_downdate(entry(r12_transposed, 0, i), r12.cols, 1.0,
                                              qr->work + k);
}

void slicot_lsq_downdate_selector(pivot_selector *s, const chosen_block *chosen)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t k = qr->done;
    const ptrdiff_t rest = qr->a.cols - k;
    const ptrdiff_t count = chosen->count;
    const matrix r12_transposed = block(s->cholesky, k, 0, rest, count);
    downdate_norms(s, chosen, r12_transposed);

    /* The errors of kept Gram columns do not fall with the norms. */
    const ptrdiff_t next = k + qr->with->kernels->first_largest(qr->work + k, rest);
    if (s->peaks[next] > STALE_RATIO * qr->work[next])
        s->cached = 0;

    /* G = G - R12' R12(:, owners). While A is cached, so is G, and it stays on this core. */
    product_room room = s->room;
    if ((qr->a.rows - k) * rest <= CACHED_WORDS)
        room.helpers = NULL;
    for (ptrdiff_t slot = 0; slot < s->cached; slot++)
        for (ptrdiff_t i = 0; i < count; i++)
            *entry(s->owners_rows, i, slot) = *entry(s->cholesky, s->owners[slot], i);
    slicot_lsq_multiply(&room, &(product){.c = block(s->gram, k, 0, rest, s->cached),
                                          .mode = PRODUCT_SUBTRACT,
                                          .a = r12_transposed,
                                          .b = block(s->owners_rows, 0, 0, count, s->cached)});
}
