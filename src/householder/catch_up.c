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
static inline void take_reflector(const batch *b, ptrdiff_t r)
{
    static const double zeros[MAX_BATCH];
    const catch_up *const job = b->job;
    reflectors *const q = job->q;
    const ptrdiff_t column = column_of(q, r);
    const span owed = *span_of(q, r - 1);
    const span in_u = overlap(owed, below_head(q, r));
    const span in_v = *span_of(q, r);
    double sums[MAX_BATCH];
    pass p = {job->move, vector_of(q, r - 1, in_u), vector_of(q, r, in_v), .is_upward = r % 2 == 1};
    if (p.u != NULL && is_empty(overlap(in_u, in_v))) {
        run_pass(b, &b->set, &(pass){.u = p.u}, in_u, sums);
        p.u = NULL;
    }
    if (p.v != NULL)
        run_pass(b, &b->set, &p, p.u != NULL ? hull(in_u, in_v) : in_v, sums);

    const bool owes_head = q->share_rows && !is_empty(owed) && owed.first == r;
    const head_row row = {b->heads + column * job->c.step, job->c.stride,
                          owes_head ? *entry(q->v, r, r - 1) : 0.0, q->tau[column]};
    if (job->with->kernels->take_heads(&b->set, &row, p.v != NULL ? sums : zeros,
                                       job->norms != NULL ? &b->norms : NULL))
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
        take_reflector(b, r);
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

/* The most rows that one of the passes covers. */
static inline ptrdiff_t longest_pass(const catch_up *job)
{
    const span owed = *span_of(job->q, job->first - 1);
    ptrdiff_t rows = owed.end - owed.first;
    for (ptrdiff_t r = job->first; r < job->end; r++)
        rows = larger(rows, span_of(job->q, r)->end - span_of(job->q, r)->first);
    return rows;
}

/* How a catch-up goes through its columns. */
typedef struct {
    const catch_up *job;
    ptrdiff_t size;   /* of a batch */
    ptrdiff_t period; /* columns that lie so many apart are taken together */
} batching;

/* A batch stays in the nearest cache from one pass to the next. Long passes repay groups whose
 * columns are aligned alike. */
static inline batching plan_batches(const catch_up *job, ptrdiff_t rows)
{
    const kernel_table *const kernels = job->with->kernels;
    const ptrdiff_t passes = job->end - job->first + job->settles;
    batching plan = {job, has_slabs(job->c.body.rows) ? SLAB_COLS : MAX_BATCH, 1};
    if (passes > 1 && rows * plan.size > NEAR_WORDS)
        plan.size = larger(NEAR_WORDS / rows & -kernels->group, kernels->group);
    if (job->count > kernels->group && rows * passes >= SORTED_MIN_ROWS)
        while ((plan.period * job->c.body.stride & (kernels->lanes - 1)) != 0)
            plan.period *= 2;
    return plan;
}

OUT_OF_LINE void run_by_alignment(const batching *plan, thread_team *team, ptrdiff_t first,
                                  ptrdiff_t end)
{
    const catch_up *const job = plan->job;
    const ptrdiff_t size = plan->size;
    const ptrdiff_t period = plan->period;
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

static inline void run_columns(const batching *plan, thread_team *team, ptrdiff_t first,
                               ptrdiff_t end)
{
    if (plan->job->list != NULL || plan->period > 1)
        run_by_alignment(plan, team, first, end);
    else
        for (ptrdiff_t j = first; j < end; j += plan->size)
            run_neighbours(plan->job, team, j, smaller(plan->size, end - j));
}

static void run_piece(const void *plan, ptrdiff_t first, ptrdiff_t end)
{
    run_columns(plan, NULL, first, end);
}

/* Threads share the columns, or the rows of tall or few ones. */
void slicot_lsq_catch_up(const catch_up *job)
{
    if (job->count == 0)
        return;
    const ptrdiff_t rows = longest_pass(job);
    const batching plan = plan_batches(job, rows);
    const int64_t work =
        (int64_t)rows * job->count * (PASS_WORK + CACHED_PASS_WORK * (job->end - job->first - 1));
    const bool shares_rows =
        has_slabs(rows) && (rows >= SHARED_MIN_ROWS || job->count <= SLAB_COLS);
    if (work < PIECE_MIN_WORK || shares_rows || job->move != NULL) /* a pivot moves only once */
        run_columns(&plan, job->with->team, 0, job->count);
    else
        share(job->with->team,
              &(shared_loop){run_piece, &plan, job->count, job->with->kernels->group, work});
}

void slicot_lsq_apply_reflectors(const resources *with, reflectors *q, ptrdiff_t count,
                                 const targets *c)
{
    const ptrdiff_t window = window_for(q->v.rows);
    for (ptrdiff_t first = 0; first < count; first += window) {
        const catch_up job = {with, q,    first,        smaller(first + window, count),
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
