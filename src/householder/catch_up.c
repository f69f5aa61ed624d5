#include "householder/catch_up.h"

#include "kernels/magnitudes.h"

/* Columns that go through the reflectors together, with their own numbers side by side. */
typedef struct {
    const catch_up *job;
    thread_team *team; /* for the rows, or null */
    column_set set;
    double *heads;
    partial_norms norms;
} batch;

enum { MAX_BATCH = 64 };

static inline ptrdiff_t column_of(const reflectors *q, ptrdiff_t r)
{
    return q->are_reversed ? q->v.cols - 1 - r : r;
}

static inline span below_head(const reflectors *q, ptrdiff_t r)
{
    return (span){q->share_rows ? r + 1 : 0, q->v.rows};
}

static inline const double *vector_of(const reflectors *q, ptrdiff_t r, span rows)
{
    return is_empty(rows) ? NULL : entry(q->v, 0, column_of(q, r));
}

static inline void run_pass(const batch *b, const column_set *set, const pass *p, span rows,
                            double *sums)
{
    shared_pass(b->job->with->kernels, b->team, set, p, rows, sums);
}

static inline column_set part_of(const column_set *set, ptrdiff_t first, ptrdiff_t end)
{
    const matrix c = set->c;
    if (set->list != NULL)
        return (column_set){
            {c.data, c.rows, end - first, c.stride}, set->list + first, set->weights + first};
    return (column_set){block(c, 0, first, c.rows, end - first), NULL, set->weights + first};
}

/* After reflector r. These columns get what they owe on the way. */
OUT_OF_LINE void renew_worn_norms(const batch *b, ptrdiff_t r, double *squares)
{
    reflectors *const q = b->job->q;
    const pass p = {.u = vector_of(q, r, *span_of(q, r)), .squares = true, .boost = b->norms.boost};
    for (ptrdiff_t j = 0; j < b->set.c.cols; j++) {
        const ptrdiff_t first = j;
        while (j < b->set.c.cols && is_worn(&b->norms, j))
            j++;
        if (j == first)
            continue;
        const column_set worn = part_of(&b->set, first, j);
        run_pass(b, &worn, &p, below_head(q, r), squares);
        for (ptrdiff_t l = 0; l < worn.c.cols; l++) {
            set_exact(&b->norms, first + l, squares[l]);
            worn.weights[l] = 0.0;
        }
    }
}

/* Passes go down and up by turns, so that each starts on the rows that the last left in cache. */
static inline void take_reflector(const batch *b, ptrdiff_t r, const pivot_move *move)
{
    const catch_up *const job = b->job;
    reflectors *const q = job->q;
    const ptrdiff_t column = column_of(q, r);
    const span owed = *span_of(q, r - 1);
    const span in_u = overlap(owed, below_head(q, r));
    const span in_v = *span_of(q, r);
    double sums[MAX_BATCH];
    pass p = {move, vector_of(q, r - 1, in_u), vector_of(q, r, in_v), .is_upward = r % 2 == 1};
    if (p.u != NULL && is_empty(overlap(in_u, in_v))) {
        run_pass(b, &b->set, &(pass){.u = p.u}, in_u, sums);
        p.u = NULL;
    }
    run_pass(b, &b->set, &p, p.u != NULL ? hull(in_u, in_v) : in_v, sums);

    const bool owes_head = q->share_rows && !is_empty(owed) && owed.first == r;
    const head_row row = {b->heads + column * job->c.step, job->c.stride,
                          owes_head ? *entry(q->v, r, r - 1) : 0.0, q->tau[column]};
    if (job->with->kernels->take_heads(&b->set, &row, sums, job->norms != NULL ? &b->norms : NULL))
        renew_worn_norms(b, r, sums);
}

static inline void settle(const batch *b)
{
    reflectors *const q = b->job->q;
    const span owed = *span_of(q, b->job->end - 1);
    const pass p = {.u = vector_of(q, b->job->end - 1, owed), .is_upward = b->job->end % 2 == 1};
    for (ptrdiff_t j = 0; j < b->set.c.cols && p.u != NULL; j++) {
        const ptrdiff_t first = j;
        while (j < b->set.c.cols && b->set.weights[j] != 0.0)
            j++;
        if (j == first)
            continue;
        const column_set owing = part_of(&b->set, first, j);
        run_pass(b, &owing, &p, owed, NULL);
    }
}

static void run_batch(const batch *b)
{
    const catch_up *const job = b->job;
    for (ptrdiff_t r = job->first; r < job->end; r++)
        take_reflector(b, r, job->move);
    if (job->settles)
        settle(b);
}

/* Neighbours use their numbers where those lie. */
static inline void run_neighbours(const catch_up *job, thread_team *team, ptrdiff_t first,
                                  ptrdiff_t count)
{
    double none_owed[MAX_BATCH];
    batch b = {job,
               team,
               {block(job->c.body, 0, first, job->c.body.rows, count), NULL, none_owed},
               job->c.heads + first * job->c.stride,
               job->norms != NULL ? norms_from(job->norms, first) : (partial_norms){0}};
    if (job->weights != NULL)
        b.set.weights = job->weights + first;
    else
        set_zero(none_owed, count);
    run_batch(&b);
}

static void run_listed(const catch_up *job, thread_team *team, const ptrdiff_t *list,
                       ptrdiff_t count)
{
    double weights[MAX_BATCH];
    double squares[MAX_BATCH];
    double floors[MAX_BATCH];
    const matrix c = job->c.body;
    const batch b = {job,
                     team,
                     {{c.data, c.rows, count, c.stride}, list, weights},
                     job->c.heads,
                     {squares, floors, job->norms != NULL ? job->norms->boost : 1.0}};
    for (ptrdiff_t i = 0; i < count; i++) {
        weights[i] = job->weights != NULL ? job->weights[list[i]] : 0.0;
        if (job->norms != NULL)
            copy_norm(job->norms, list[i], &b.norms, i);
    }
    run_batch(&b);
    for (ptrdiff_t i = 0; i < count && job->weights != NULL; i++) {
        job->weights[list[i]] = weights[i];
        if (job->norms != NULL)
            copy_norm(&b.norms, i, job->norms, list[i]);
    }
}

/* As many columns as stay in the nearest cache from one reflector to the next, in whole groups. */
static inline ptrdiff_t batch_size(const catch_up *job)
{
    const ptrdiff_t rows = job->q->v.rows - below_head(job->q, job->first).first;
    const ptrdiff_t most = has_slabs(job->c.body.rows) ? SLAB_COLS : MAX_BATCH;
    const ptrdiff_t group = job->with->kernels->group;
    if (job->end - job->first + job->settles <= 1 || rows * most <= NEAR_WORDS)
        return most;
    return larger(NEAR_WORDS / rows & -group, group);
}

/* Columns that lie so many apart are aligned alike, and so make a better group if they are long. */
static inline ptrdiff_t alignment_period(const catch_up *job)
{
    const ptrdiff_t lanes = job->with->kernels->lanes;
    const matrix c = job->c.body;
    ptrdiff_t period = 1;
    if (c.rows - below_head(job->q, job->first).first >= SORTED_MIN_ROWS)
        while ((period * c.stride & (lanes - 1)) != 0)
            period *= 2;
    return period;
}

OUT_OF_LINE void run_by_alignment(const catch_up *job, thread_team *team, ptrdiff_t first,
                                  ptrdiff_t end)
{
    const ptrdiff_t size = batch_size(job);
    const ptrdiff_t period = alignment_period(job);
    ptrdiff_t list[MAX_BATCH];
    ptrdiff_t count = 0;
    for (ptrdiff_t offset = 0; offset < period; offset++) {
        for (ptrdiff_t i = first; i < end; i++) {
            list[count] = job->list != NULL ? job->list[i] : i;
            count += (list[count] & (period - 1)) == offset;
            if (count == size) {
                run_listed(job, team, list, count);
                count = 0;
            }
        }
    }
    if (count > 0)
        run_listed(job, team, list, count);
}

static inline void run_columns(const catch_up *job, thread_team *team, ptrdiff_t first,
                               ptrdiff_t end)
{
    if (job->list != NULL || (end - first > 2 && alignment_period(job) > 1)) {
        run_by_alignment(job, team, first, end);
        return;
    }
    for (ptrdiff_t j = first, size = batch_size(job); j < end; j += size)
        run_neighbours(job, team, j, smaller(size, end - j));
}

static void run_piece(const void *job, ptrdiff_t first, ptrdiff_t end)
{
    run_columns(job, NULL, first, end);
}

/* Threads share the columns, or the rows of tall or few ones. */
void slicot_lsq_catch_up(const catch_up *job)
{
    const ptrdiff_t rows = job->c.body.rows;
    const ptrdiff_t group = job->with->kernels->group;
    if (has_slabs(rows) && (rows >= SHARED_MIN_ROWS || job->count <= SLAB_COLS)) {
        run_columns(job, job->with->team, 0, job->count);
        return;
    }
    const int64_t words = (int64_t)(rows - below_head(job->q, job->first).first) * job->count;
    const int64_t work = words * (PASS_WORK + CACHED_PASS_WORK * (job->end - job->first - 1));
    share(job->with->team, &(shared_loop){run_piece, job, job->count, group, work});
}

void slicot_lsq_apply_reflectors(const resources *with, reflectors *q, ptrdiff_t first,
                                 ptrdiff_t end, const targets *c)
{
    for (; first < end; first += WINDOW) {
        const catch_up job = {with, q,    first,        smaller(first + WINDOW, end),
                              *c,   NULL, c->body.cols, .settles = true};
        *span_of(q, first - 1) = NO_ROWS;
        for (ptrdiff_t r = first; r < job.end; r++) {
            const ptrdiff_t column = column_of(q, r);
            *span_of(q, r) = q->tau[column] == 0.0
                                 ? NO_ROWS
                                 : nonzero_span(entry(q->v, 0, column), below_head(q, r));
        }
        slicot_lsq_catch_up(&job);
    }
}
