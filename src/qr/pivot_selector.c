#include "qr/pivot_selector.h"

#include <math.h>
#include <string.h>

/* A predicted squared norm is off by at most c u reference growth, where growth is the squared norm
 * of s->inverse. It is trusted down to this fraction of reference growth, which keeps it about as
 * accurate as LAPACK's downdated norms. */
#define TRUSTED_FRACTION 1e-7
/* A block that would start under this fraction of the reference starts from exact norms. */
#define RENEWAL_FRACTION 1e-4
/* These two only steer the cost: the weight of a Gram column in the yield, and the least yield for
 * wide batches. */
#define RECENCY (1.0 / 32.0)
#define GOOD_YIELD 0.7

void slicot_lsq_lay_out_selector(pivot_selector *s, qr_state *qr, arena *memory, ptrdiff_t width)
{
    _Static_assert((int)GRAM_BATCH <= (int)LINE, "a product_room has too little for the slots");
    s->qr = qr;
    s->gram = slicot_lsq_lay_out_gram(memory, qr->a.cols - qr->done, width + GRAM_BATCH);
    s->judge = slicot_lsq_lay_out_judge(memory, width);
    s->inverse = arena_matrix(memory, round_up(width, LINE), width);
    s->reference = 0.0;
    s->yield = 0.5;
    s->was_cut_short = false;
    s->fall = 1.0 / (double)(qr->a.rows - qr->done);
    s->is_guessing_badly = false;
}

static const kernel_table *kernels_for(const pivot_selector *s)
{
    return s->qr->with->kernels;
}

static ptrdiff_t columns_left(const pivot_selector *s)
{
    return s->gram.bodies.cols;
}

static ptrdiff_t first_largest(const pivot_selector *s, ptrdiff_t first, ptrdiff_t end)
{
    return first + kernels_for(s)->first_largest(s->predicted + first, end - first);
}

static void find_most_resting(pivot_selector *s)
{
    const ptrdiff_t first = s->gram.active;
    s->most_resting =
        first < columns_left(s) ? s->predicted[first_largest(s, first, columns_left(s))] : 0.0;
}

static void renumber(const pivot_selector *s, ptrdiff_t i, ptrdiff_t j)
{
    if (i == j)
        return;
    slicot_lsq_renumber(&s->gram, i, j);
    swap_numbers(s->predicted, i, j);
}

/* Takes the pivots from first_pivot to end_pivot out of a block of Gram entries. */
static void subtract_pivots(const pivot_selector *s, gram_block b, ptrdiff_t first_pivot,
                            ptrdiff_t end_pivot)
{
    const matrix l = s->gram.whole;
    const ptrdiff_t pivots = end_pivot - first_pivot;
    if (pivots > 0 && b.count > 0)
        kernels_for(s)->multiply(
            &(product){.c = block(l, b.first, b.slot, b.end - b.first, b.count),
                       .mode = PRODUCT_SUBTRACT,
                       .a = block(l, b.first, first_pivot, b.end - b.first, pivots),
                       .b = block(l, b.slot, first_pivot, b.count, pivots),
                       .transpose_b = true});
}

static void compute_entries(const pivot_selector *s, gram_block b)
{
    slicot_lsq_multiply_columns(&s->gram, b);
    subtract_pivots(s, b, 0, s->gram.settled);
}

/* L(first:, i) = (G(first:, i) - L(first:, :i) L(i, :i)') / L(i, i), and the contenders' norms
 * fall. The pivot's own prediction stays as it was, and is L(i, i) squared. */
static void eliminate(const pivot_selector *s, ptrdiff_t i, ptrdiff_t first)
{
    const gram_columns *const g = &s->gram;
    subtract_pivots(s, (gram_block){i, 1, first, g->active}, g->settled, i);
    kernels_for(s)->scale_and_downdate(entry(g->whole, first, i), g->active - first,
                                       1.0 / sqrt(s->predicted[i]), s->predicted + first);
}

/* Makes contenders of the resting columns before end, when there are so many pivots. */
static void wake(pivot_selector *s, ptrdiff_t pivots, ptrdiff_t end)
{
    gram_columns *const g = &s->gram;
    const ptrdiff_t first = g->active;
    g->active = end;
    if (first == end)
        return;
    compute_entries(s, (gram_block){g->settled, g->filled - g->settled, first, end});
    for (ptrdiff_t i = g->settled; i < pivots; i++)
        eliminate(s, i, first);
}

/* The least of the wanted largest among the resting columns, or 0. */
static double least_of_largest(const pivot_selector *s, ptrdiff_t wanted)
{
    double largest[BLOCK_WIDTH + SPARE_CONTENDERS] = {0.0};
    for (ptrdiff_t j = s->gram.active; j < columns_left(s); j++) {
        const double squares = s->predicted[j];
        if (squares <= largest[wanted - 1])
            continue;
        ptrdiff_t place = wanted - 1;
        for (; place > 0 && largest[place - 1] < squares; place--)
            largest[place] = largest[place - 1];
        largest[place] = squares;
    }
    return largest[wanted - 1];
}

/* Wakes the columns with at least so much. */
static void admit(pivot_selector *s, ptrdiff_t pivots, double least)
{
    ptrdiff_t end = s->gram.active;
    for (ptrdiff_t j = end; j < columns_left(s); j++)
        if (s->predicted[j] >= least)
            renumber(s, end++, j);
    wake(s, pivots, end);
    find_most_resting(s);
}

/* Downdates every norm, so that only the columns that are near the top now will contend. */
static void settle(pivot_selector *s, ptrdiff_t pivots)
{
    s->gram.filled = pivots;
    wake(s, pivots, columns_left(s));
    s->gram.settled = s->gram.active = pivots;
    find_most_resting(s);
}

/* Starts from exact norms where the downdated ones have lost too many digits. */
static void start_block(pivot_selector *s, ptrdiff_t head_rows)
{
    const qr_state *const qr = s->qr;
    const matrix rest = trailing(qr->a, qr->done, qr->done);
    double *const squares = qr->work + qr->done;
    s->most_resting = squares[kernels_for(s)->first_largest(squares, rest.cols)];
    if (s->reference == 0.0)
        s->reference = s->most_resting;
    if (s->most_resting < RENEWAL_FRACTION * s->reference) {
        s->reference = column_squares_of(kernels_for(s), qr->with->helpers, &rest, squares);
        s->most_resting = s->reference;
    }
    s->predicted = squares + qr->a.cols;
    memcpy(s->predicted, squares, (size_t)rest.cols * sizeof *squares);
    slicot_lsq_start_gram(&s->gram, &rest, head_rows);
    s->judge.order = 0;
    s->settles = false;
}

/* The contender from i on with the most left; of equals, the first in place. */
static ptrdiff_t leader(const pivot_selector *s, ptrdiff_t i)
{
    const gram_columns *const g = &s->gram;
    ptrdiff_t best = first_largest(s, i, g->active);
    const double most = s->predicted[best];
    for (ptrdiff_t j = best + 1; j < g->active; j++)
        if (s->predicted[j] == most && g->places[j] < g->places[best])
            best = j;
    return best;
}

/* The steps from i on that the contenders should last for. */
static ptrdiff_t steps_ahead(const pivot_selector *s, ptrdiff_t i, ptrdiff_t width)
{
    return smaller(width - i, s->settles ? GRAM_BATCH - i % GRAM_BATCH : width);
}

/* A guess at what the pivot will have left after those steps; most is the best contender's now. */
static double least_needed(const pivot_selector *s, ptrdiff_t i, ptrdiff_t width, double most)
{
    const ptrdiff_t steps = steps_ahead(s, i, width);
    const double level = i == s->gram.active && i == s->gram.settled
                             ? least_of_largest(s, steps + SPARE_CONTENDERS)
                             : fmax(most, 0.5 * s->most_resting);
    return level / (1.0 + s->fall * (double)steps);
}

/* A Gram column that no pivot uses costs in proportion to the contenders. Settling keeps them few.
 * It costs a pass, and wastes nothing, since the Gram columns then serve the update too. */
static bool is_worth_settling(const pivot_selector *s, double least, ptrdiff_t width)
{
    const gram_columns *const g = &s->gram;
    if (g->heads.rows == 0 || g->bodies.rows < SETTLE_MIN_ROWS)
        return false;
    ptrdiff_t surplus = g->active - width;
    for (ptrdiff_t j = g->active; j < columns_left(s); j++)
        surplus += s->predicted[j] >= least;
    return SETTLE_RATIO * surplus > columns_left(s);
}

/* The block's pivot number i among all columns, if it has more than trusted left; else NO_PIVOT. */
static ptrdiff_t find_pivot(pivot_selector *s, ptrdiff_t i, ptrdiff_t width, double trusted)
{
    for (;;) {
        const ptrdiff_t best = i < s->gram.active ? leader(s, i) : NO_PIVOT;
        const double most = best != NO_PIVOT ? s->predicted[best] : 0.0;
        if (most <= trusted && s->most_resting <= trusted)
            return NO_PIVOT;
        if (most > s->most_resting)
            return best;
        double least = least_needed(s, i, width, most);
        if (!s->settles && is_worth_settling(s, least, width)) {
            s->settles = true;
            least = least_needed(s, i, width, most);
        }
        admit(s, i, fmax(least, trusted));
    }
}

/* Gives Gram columns to a pivot that has none and its likeliest successors; returns its number. */
static ptrdiff_t compute_batch(pivot_selector *s, ptrdiff_t i, ptrdiff_t pivot, ptrdiff_t width)
{
    gram_columns *const g = &s->gram;
    /* A narrow batch wastes less: on bad guesses, and among few contenders on those that are done.
     */
    const ptrdiff_t balanced = smaller(kernels_for(s)->balanced_width, GRAM_BATCH);
    const ptrdiff_t steps = steps_ahead(s, i, width);
    const bool is_narrow = g->active - i <= 2 * steps || s->yield < GOOD_YIELD;
    const ptrdiff_t most = is_narrow ? balanced : GRAM_BATCH;
    const ptrdiff_t wanted = smaller(round_up(steps, balanced), most);
    if (g->filled + wanted > g->of_bodies.rows)
        g->filled = i;
    const ptrdiff_t first = g->filled;
    const ptrdiff_t count = smaller(wanted, g->active - first);
    renumber(s, first, pivot);
    for (ptrdiff_t j = first + 1; j < first + count; j++)
        renumber(s, j, first_largest(s, j, g->active));
    compute_entries(s, (gram_block){first, count, i, g->active});
    g->filled += count;
    s->yield -= s->yield * (double)count * RECENCY;
    return first;
}

/* Adds the column of the block's pivot number i to the inverse; returns its sum of squares. */
static double grow_inverse(const pivot_selector *s, ptrdiff_t i, ptrdiff_t pivot,
                           const double *reciprocals)
{
    const matrix column = block(s->inverse, 0, i, round_up(i + 1, LINE), 1);
    double ratios[BLOCK_WIDTH];
    for (ptrdiff_t l = 0; l < i; l++)
        ratios[l] = -*entry(s->gram.whole, pivot, l) * reciprocals[l];
    set_zero(column.data, s->inverse.rows);
    if (i > 0)
        kernels_for(s)->multiply(&(product){.c = column,
                                            .a = block(s->inverse, 0, 0, column.rows, i),
                                            .b = column_vector(ratios, i)});
    column.data[i] = 1.0;
    return kernels_for(s)->sum_squares(column.data, column.rows);
}

/* Moves pivot number i to its place; returns the column of A where it was. */
static ptrdiff_t move_pivot(pivot_selector *s, ptrdiff_t i)
{
    const ptrdiff_t first = s->qr->done;
    const ptrdiff_t from = s->gram.places[i];
    swap_columns(s->qr, first + i, first + from);
    swap_numbers(s->qr->work + first, i, from);
    slicot_lsq_exchange_places(&s->gram, i, from);
    return first + from;
}

/* Averages the share of their squared norms that the contenders lose to pivot number i. */
static void note_fall(pivot_selector *s, ptrdiff_t i)
{
    const ptrdiff_t others = s->gram.active - i - 1;
    const double lost = kernels_for(s)->sum_squares(entry(s->gram.whole, i + 1, i), others);
    s->fall +=
        (lost / (s->predicted[i] * (double)larger(others, 1)) - s->fall) / (double)GRAM_BATCH;
}

static bool is_crowded(const pivot_selector *s, ptrdiff_t width)
{
    return 2 * (s->gram.active - width) > columns_left(s);
}

/* Whether the Gram columns of i pivots have cost too much to go on without their use. */
static bool has_much_to_lose(const pivot_selector *s, ptrdiff_t i, ptrdiff_t width)
{
    return i > 0 && (2 * i >= width || s->gram.settled > 0 || is_crowded(s, width));
}

static ptrdiff_t choose(pivot_selector *s, ptrdiff_t width, ptrdiff_t *came_from)
{
    const qr_state *const qr = s->qr;
    gram_columns *const g = &s->gram;
    const double least_diagonal =
        stops_at_rank(qr) ? least_acceptable_diagonal(&qr->estimator) : 0.0;
    const double unit = TRUSTED_FRACTION * s->reference;
    double reciprocals[BLOCK_WIDTH]; /* of L's diagonal */
    double growth = 0.0;
    ptrdiff_t misses = 0;
    for (ptrdiff_t i = 0;; i++) {
        if (s->settles && i > 0 && i % GRAM_BATCH == 0 && s->judge.order == i)
            settle(s, i);
        ptrdiff_t pivot = find_pivot(s, i, width, fmax(unit * growth, SQUARES_LOW));
        if (pivot == NO_PIVOT)
            return i;
        growth += grow_inverse(s, i, pivot, reciprocals);
        const double squares = s->predicted[pivot];
        const bool will_fail = sqrt(squares) < least_diagonal;
        if (i > 0 && (will_fail || squares < unit * growth))
            return i;
        reciprocals[i] = 1.0 / sqrt(squares);

        misses += is_crowded(s, width) && pivot >= g->filled;
        s->is_guessing_badly = i + 1 == GUESS_TRIAL && misses + 1 >= GUESS_TRIAL;
        const bool is_last = i + 1 == width || will_fail || s->is_guessing_badly;
        const bool is_judged = g->heads.rows > 0 && s->judge.order == i && !will_fail;
        if (is_last && !is_judged)
            g->filled = i;
        else if (pivot >= g->filled)
            pivot = compute_batch(s, i, pivot, width);
        s->yield += RECENCY;
        renumber(s, i, pivot);
        if (is_judged &&
            !slicot_lsq_judge_column(kernels_for(s), &s->judge, entry(g->of_bodies, 0, i)) &&
            has_much_to_lose(s, i, width)) {
            s->is_guessing_badly = s->was_cut_short && i < GUESS_TRIAL;
            return i;
        }
        came_from[i] = move_pivot(s, i);
        if (is_last)
            return i + 1;
        eliminate(s, i, i + 1);
        note_fall(s, i);
    }
}

ptrdiff_t slicot_lsq_select_pivots(pivot_selector *s, ptrdiff_t width, ptrdiff_t head_rows,
                                   ptrdiff_t *came_from)
{
    gram_columns *const g = &s->gram;
    start_block(s, head_rows);
    const ptrdiff_t count = choose(s, width, came_from);
    s->was_cut_short = count < GUESS_TRIAL;
    if (g->settled > 0) {
        slicot_lsq_multiply_bodies(
            g, (gram_block){g->settled, count - g->settled, g->active, columns_left(s)});
        g->active = columns_left(s);
    }
    return count;
}
