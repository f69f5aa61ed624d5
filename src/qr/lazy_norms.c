#include "qr/lazy_norms.h"

#include <string.h>

/* Columns in one product. */
enum { BATCH = 2 * COLS_UNIT };
_Static_assert(BATCH <= (int)BLOCK_MIN_CHUNK, "a batch's partial sums must fit a chunk's");

lazy_norms slicot_lsq_lay_out_lazy_norms(arena *memory, ptrdiff_t width, ptrdiff_t cols)
{
    const ptrdiff_t count = width > 1 ? cols : 0;
    lazy_norms lazy = {.levels = arena_indices(memory, count)};
    lazy.candidates = arena_indices(memory, count);
    lazy.bounds = arena_vector(memory, count);
    lazy.dots = (matrix){arena_vector(memory, (width - 1) * count), width - 1, count, width - 1};
    lazy.to_r = arena_matrix(memory, width, width);
    return lazy;
}

void slicot_lsq_start_lazy_norms(lazy_norms *lazy, const block_reflector *h, matrix c,
                                 const double *squares)
{
    lazy->h = h;
    lazy->c = c;
    lazy->squares = squares;
    memcpy(lazy->bounds, squares, (size_t)c.cols * sizeof *squares);
    memset(lazy->levels, 0, (size_t)c.cols * sizeof *lazy->levels);
}

void slicot_lsq_note_reflector(const lazy_norms *lazy, ptrdiff_t came_from)
{
    const matrix v = lazy->h->v;
    const ptrdiff_t k = v.cols - 1;
    lazy->bounds[came_from] = lazy->bounds[k];
    lazy->levels[came_from] = lazy->levels[k];
    for (ptrdiff_t i = 0; i < lazy->levels[k]; i++)
        *entry(lazy->dots, i, came_from) = *entry(lazy->dots, i, k);

    double row[MAX_ORDER];
    for (ptrdiff_t j = 0; j <= k; j++)
        row[j] = *entry(v, k, j);
    slicot_lsq_row_times_t(lazy->h, k + 1, row, 1.0, trailing(lazy->to_r, k, 0));
    set_zero(entry(lazy->to_r, 0, k), k);
}

typedef struct {
    ptrdiff_t columns[BATCH];
    ptrdiff_t count;
} column_batch;

/* A column's results depend neither on its batch nor on its level, so equal columns stay equal. */
static void refresh_batch(const lazy_norms *lazy, const product_room *room,
                          const column_batch *batch)
{
    const matrix v = lazy->h->v;
    ptrdiff_t level = v.cols;
    for (ptrdiff_t b = 0; b < batch->count; b++)
        level = smaller(level, lazy->levels[batch->columns[b]]);
    if (level == v.cols)
        return;

    double words[MAX_ORDER * BATCH];
    const matrix missing = {words, v.cols - level, batch->count, MAX_ORDER};
    slicot_lsq_multiply(room, &(product){.c = missing,
                                         .a = trailing(v, 0, level),
                                         .transpose_a = true,
                                         .b = top_rows(lazy->c, v.rows),
                                         .b_columns = batch->columns});
    const matrix to_r = block(lazy->to_r, 0, 0, v.cols, v.cols);
    for (ptrdiff_t b = 0; b < batch->count; b++) {
        const ptrdiff_t j = batch->columns[b];
        double *const dots = entry(lazy->dots, 0, j);
        for (ptrdiff_t i = 0; i < missing.rows; i++)
            dots[level + i] = *entry(missing, i, b);
        lazy->levels[j] = v.cols;
        lazy->bounds[j] =
            lazy->squares[j] - room->kernels->residual_squares(entry(lazy->c, 0, j), &to_r, dots);
    }
}

double slicot_lsq_refresh(const lazy_norms *lazy, ptrdiff_t column)
{
    column_batch batch;
    batch.columns[0] = column;
    batch.count = 1;
    refresh_batch(lazy, &lazy->h->room, &batch);
    return lazy->bounds[column];
}

/* A round refreshes every step-th candidate whose bound is at least so much. */
typedef struct {
    const lazy_norms *lazy;
    product_room room;
    ptrdiff_t step;
    double least;
} search_round;

static void refresh_candidates(const void *argument, ptrdiff_t first, ptrdiff_t end,
                               pack_buffer pack)
{
    (void)pack;
    const search_round *const round = argument;
    const lazy_norms *const lazy = round->lazy;
    column_batch batch;
    batch.count = 0;
    for (ptrdiff_t i = first; i < end; i++) {
        const ptrdiff_t j = lazy->candidates[i * round->step];
        if (lazy->bounds[j] >= round->least)
            batch.columns[batch.count++] = j;
        if (batch.count == BATCH) {
            refresh_batch(lazy, &round->room, &batch);
            batch.count = 0;
        }
    }
    refresh_batch(lazy, &round->room, &batch);
}

/* Threads share long columns by rows, and short ones by columns. */
static void run_round(const lazy_norms *lazy, ptrdiff_t count, ptrdiff_t step, double least)
{
    const product_room *const room = &lazy->h->room;
    const bool is_tall = room->slab_rows > 0;
    const search_round round = {lazy, is_tall ? *room : unshared_room(room), step, least};
    const int64_t work = (int64_t)(count / step) * lazy->h->v.rows * PASS_WORK;
    share(is_tall ? NULL : room->team,
          &(shared_loop){refresh_candidates, &round, count / step, 1, 1, work, NO_PACK});
}

static bool beats(const double *bounds, ptrdiff_t j, ptrdiff_t best)
{
    return bounds[j] > bounds[best] || (bounds[j] == bounds[best] && j < best);
}

typedef struct {
    ptrdiff_t best;  /* of the refreshed columns */
    ptrdiff_t count; /* of the candidates */
    double cut;      /* the mean of their bounds, or 0 if those all tie */
} pivot_search;

/* Finds the best refreshed column, and keeps only the candidates that may still beat it. */
static void prune_candidates(const lazy_norms *lazy, pivot_search *search)
{
    const double *const bounds = lazy->bounds;
    ptrdiff_t *const list = lazy->candidates;
    ptrdiff_t best = search->best;
    for (ptrdiff_t i = 0; i < search->count; i++)
        if (lazy->levels[list[i]] == lazy->h->v.cols && beats(bounds, list[i], best))
            best = list[i];
    ptrdiff_t kept = 0;
    double sum = 0.0;
    double most = 0.0;
    for (ptrdiff_t i = 0; i < search->count; i++) {
        const ptrdiff_t j = list[i];
        if (beats(bounds, j, best)) {
            list[kept++] = j;
            sum += bounds[j];
            most = greater(most, bounds[j]);
        }
    }
    const double mean = sum / (double)larger(kept, 1);
    *search = (pivot_search){best, kept, mean < most * (1.0 - DOWNDATE_LIMIT) ? mean : 0.0};
}

ptrdiff_t slicot_lsq_search_pivot(const lazy_norms *lazy, double old_squares)
{
    const kernel_table *const kernels = kernels_of(lazy->h);
    const double *const bounds = lazy->bounds;
    const ptrdiff_t k = lazy->h->v.cols;
    const ptrdiff_t left = lazy->c.cols - k;
    pivot_search search = {.best = k + kernels->index_of_largest(bounds + k, left)};
    if (falls_too_far(old_squares, bounds[search.best]))
        return NO_PIVOT;
    slicot_lsq_refresh(lazy, search.best);

    const double to_beat = bounds[search.best];
    for (ptrdiff_t j = k; j < lazy->c.cols; j++) {
        lazy->candidates[search.count] = j;
        search.count += (int)(bounds[j] >= to_beat) & (int)!falls_too_far(old_squares, bounds[j]);
    }
    /* Where so many contend, the bounds say little, and an even sample says more. */
    const bool samples = search.count > larger(left / 4, 2 * (ptrdiff_t)SAMPLE_COLS);
    if (samples)
        run_round(lazy, search.count, search.count / SAMPLE_COLS, 0.0);
    prune_candidates(lazy, &search);
    if (samples && falls_too_far(old_squares, bounds[search.best]))
        return NO_PIVOT;
    /* The upper half goes first, and usually rules out most of the rest. */
    for (; search.count > 0; prune_candidates(lazy, &search))
        run_round(lazy, search.count, 1, search.count > FEW_CANDIDATES ? search.cut : 0.0);
    return falls_too_far(old_squares, bounds[search.best]) ? NO_PIVOT : search.best;
}
