#include "qr/waiting.h"

/* A bound that beats no square. */
#define OUT_OF_THE_RACE (-1.0)

static bool is_waiting(const schedule *s, ptrdiff_t j)
{
    return !(s->bounds[j] < 0.0);
}

static catch_up job_on(schedule *s, const ptrdiff_t *list, ptrdiff_t count, ptrdiff_t first,
                       ptrdiff_t end)
{
    const qr_state *const qr = s->qr;
    return (catch_up){qr->with,
                      &s->q,
                      first,
                      end,
                      whole_columns(qr->a),
                      list,
                      count,
                      qr->weights,
                      .norms = needs_norms(qr) ? &qr->norms : NULL};
}

/* All columns from that one on, which are level. norms is room for their view. */
static catch_up job_from(schedule *s, ptrdiff_t column, ptrdiff_t first, ptrdiff_t end,
                         partial_norms *norms)
{
    const qr_state *const qr = s->qr;
    *norms = norms_from(&qr->norms, column);
    return (catch_up){qr->with,
                      &s->q,
                      first,
                      end,
                      whole_columns(trailing(qr->a, 0, column)),
                      NULL,
                      qr->a.cols - column,
                      qr->weights + column,
                      .norms = needs_norms(qr) ? norms : NULL};
}

static void start_window(schedule *s)
{
    const qr_state *const qr = s->qr;
    const partial_norms norms = qr->norms;
    double *const bounds = s->bounds;
    s->active = 0;
    for (ptrdiff_t j = qr->done, end = qr->a.cols; j < end; j++)
        bounds[j] = bound_on(&norms, j);
}

/* The waiting columns from first on catch up. */
static void end_window(schedule *s, ptrdiff_t first, bool settles)
{
    const qr_state *const qr = s->qr;
    ptrdiff_t *const waiting = s->list + s->active;
    ptrdiff_t count = 0;
    for (ptrdiff_t j = first; j < qr->a.cols; j++) {
        waiting[count] = j;
        count += is_waiting(s, j);
    }
    catch_up job = job_on(s, waiting, count, s->window, qr->done);
    job.settles = settles;
    slicot_lsq_catch_up(&job);
}

static bool is_window_full(const schedule *s)
{
    return s->qr->done - s->window >= window_for(s->qr->a.rows);
}

/* A window of one reflector has saved nothing, and the next few would fare no better. */
static void next_window(schedule *s)
{
    const ptrdiff_t done = s->qr->done;
    end_window(s, done, false);
    s->window = done - s->window == 1 ? done + EAGER_STEPS : done;
}

/* Active columns cost little while they stay in the second-level cache. Beyond that, each step
 * fetches them as the window's end fetches all, so a window ends once a step would cost more than
 * its steps have on average. */
static ptrdiff_t most_active(const schedule *s)
{
    const matrix rest = trailing_matrix(s->qr);
    const ptrdiff_t cached = smaller(ACTIVE_WORDS / rest.rows, rest.cols / 4);
    return larger(larger(cached, rest.cols / (s->qr->done - s->window + 1)), ACTIVE_MIN_COLS);
}

static void enlist(schedule *s, ptrdiff_t j)
{
    s->list[s->active++] = j;
    s->bounds[j] = OUT_OF_THE_RACE;
}

/* The columns that were enlisted from that place on catch up. */
static void activate(schedule *s, ptrdiff_t from)
{
    const catch_up job = job_on(s, s->list + from, s->active - from, s->window, s->qr->done);
    slicot_lsq_catch_up(&job);
}

static bool beats(double x, ptrdiff_t i, double y, ptrdiff_t j)
{
    return x > y || (x == y && i < j);
}

static ptrdiff_t largest_active(const schedule *s)
{
    const double *const squares = s->qr->norms.squares;
    ptrdiff_t best = s->list[0];
    for (ptrdiff_t i = 1; i < s->active; i++)
        if (beats(squares[s->list[i]], s->list[i], squares[best], best))
            best = s->list[i];
    return best;
}

/* Enlists the columns whose bounds beat that one's square. False if there would be too many. */
static bool enlist_rivals(schedule *s, ptrdiff_t best)
{
    const qr_state *const qr = s->qr;
    const double squares = qr->norms.squares[best];
    const double *const bounds = s->bounds;
    const ptrdiff_t most = most_active(s);
    ptrdiff_t count = s->active;
    for (ptrdiff_t j = qr->done, end = qr->a.cols; j < end && count <= most; j++)
        if (bounds[j] >= squares && beats(bounds[j], j, squares, best))
            s->list[count++] = j;
    while (count <= most && s->active < count)
        enlist(s, s->list[s->active]);
    return count <= most;
}

/* The largest waiting columns fill up the group that starts at that place in the list. */
static void fill_group(schedule *s, ptrdiff_t from)
{
    const ptrdiff_t group = s->qr->with->kernels->group;
    const ptrdiff_t end =
        smaller(from + round_up(larger(s->active - from, 1), group), s->qr->a.cols - s->qr->done);
    while (s->active < end) {
        ptrdiff_t j = largest_remaining(s->qr, s->bounds);
        for (ptrdiff_t next = s->qr->done; !is_waiting(s, j); next++) /* if a bound is a NaN */
            j = next;
        enlist(s, j);
    }
}

ptrdiff_t slicot_lsq_activate_largest(schedule *s)
{
    const qr_state *const qr = s->qr;
    const double *const squares = qr->norms.squares;
    if (is_window_full(s))
        next_window(s);
    while (s->window < qr->done) {
        const ptrdiff_t from = s->active;
        if (from > 0) {
            const ptrdiff_t best = largest_active(s);
            const ptrdiff_t rival = largest_remaining(qr, s->bounds);
            if (!beats(s->bounds[rival], rival, squares[best], best))
                return best;
            if (!enlist_rivals(s, best)) {
                next_window(s);
                break;
            }
        }
        fill_group(s, from);
        activate(s, from);
    }
    return largest_remaining(qr, squares);
}

/* Initial columns come in their order, a group at a time. */
static void activate_initial_columns(schedule *s)
{
    const qr_state *const qr = s->qr;
    if (s->active > 0)
        return;
    for (ptrdiff_t j = qr->done; j < smaller(qr->done + ACTIVE_MIN_COLS, qr->initial); j++)
        enlist(s, j);
    activate(s, 0);
}

void slicot_lsq_take_pivot(schedule *s, ptrdiff_t pivot)
{
    const ptrdiff_t k = s->qr->done;
    if (is_window_full(s)) /* only initial columns get here */
        next_window(s);
    if (is_eager(s))
        return;
    if (k == s->window)
        start_window(s);
    else if (k < s->qr->initial)
        activate_initial_columns(s);
    const ptrdiff_t leaving = is_waiting(s, k) ? pivot : k;
    for (ptrdiff_t i = 0; i < s->active; i++)
        if (s->list[i] == leaving)
            s->list[i] = s->list[--s->active];
    s->bounds[pivot] = s->bounds[k];
}

void slicot_lsq_reflect_active(schedule *s, const pivot_move *move)
{
    const ptrdiff_t k = s->qr->done;
    partial_norms norms;
    catch_up job = is_eager(s) ? job_from(s, k + 1, k, k + 1, &norms)
                               : job_on(s, s->list, s->active, k, k + 1);
    job.move = move;
    slicot_lsq_catch_up(&job);
}

static void lay_out_lists(void *arrays, arena *memory, ptrdiff_t cols)
{
    schedule *const s = arrays;
    s->list = arena_indices(memory, cols);
    s->bounds = arena_vector(memory, cols);
}

void slicot_lsq_start_schedule(schedule *s, qr_state *qr)
{
    const matrix rest = trailing_matrix(qr);
    s->qr = qr;
    set_reflectors(&s->q, qr->a, qr->tau, QR_REFLECTORS);
    *span_of(&s->q, qr->done - 1) = NO_ROWS;
    set_zero(qr->weights + larger(qr->done, 1), qr->a.cols - larger(qr->done, 1));
    const bool may_wait =
        rest.rows * rest.cols > EAGER_WORDS && rest.rows >= WAITING_MIN_ROWS &&
        rest.cols > EAGER_COLS &&
        scratch_acquire(&qr->with->scratch, lay_out_lists, s, qr->a.cols, qr->a.cols);
    s->window = may_wait ? qr->done : PTRDIFF_MAX;
}

void slicot_lsq_end_schedule(schedule *s)
{
    const qr_state *const qr = s->qr;
    const ptrdiff_t first = first_later_column(qr);
    partial_norms norms;
    const bool are_level = qr->done <= s->window;
    catch_up job = are_level ? job_from(s, first, qr->done, qr->done, &norms)
                             : job_on(s, s->list, s->active, qr->done, qr->done);
    job.settles = true;
    slicot_lsq_catch_up(&job);
    if (!are_level)
        end_window(s, first, true);
    scratch_release(&qr->with->scratch);
}
