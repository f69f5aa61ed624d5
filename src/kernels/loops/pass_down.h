/* The pass, down a group of columns at a time: c = c - w u, then sum = v'c.
 *
 * A sum goes in runs, which start at multiples of RUN_ROWS. In a run, rows that lie a multiple of
 * 2 WIDTH apart share an accumulator. Which lane that is changes no bit, as pairs.h says of
 * vec_sum. So the vectors may start at any row, and they start where the columns are aligned. */
#ifndef SLICOT_LSQ_PASS_DOWN_H
#define SLICOT_LSQ_PASS_DOWN_H

#include "kernels/vec.h"

typedef enum { NO_SUM, DOTS, SQUARES } sum_kind;

/* What a group is like, in constants. */
typedef struct {
    ptrdiff_t cols;
    bool updates;
    sum_kind sum;
} group_kind;

/* The lanes of a vector that hold rows: the first count, or the last. */
typedef struct {
    ptrdiff_t count;
    bool are_last;
} lane_set;

#define ALL_LANES ((lane_set){WIDTH, false})

SPECIALIZED vec load_rows(const double *p, lane_set lanes)
{
    return lanes.are_last ? vec_load_last(p, lanes.count) : vec_load_first(p, lanes.count);
}

SPECIALIZED void store_rows(double *p, vec v, lane_set lanes)
{
    if (lanes.are_last)
        vec_store_last(p, v, lanes.count);
    else
        vec_store_first(p, v, lanes.count);
}

_Static_assert(PEEL_MIN_VECTORS > 0, "the peeled rows must exist");

SPECIALIZED ptrdiff_t rows_before_alignment(const double *x, span rows)
{
    const ptrdiff_t count = (ptrdiff_t)((0 - (uintptr_t)(x + rows.first) / sizeof *x) % WIDTH);
    return rows.end - rows.first >= (ptrdiff_t)PEEL_MIN_VECTORS * WIDTH ? count : 0;
}

SPECIALIZED void pass_lanes(group_kind g, const pass *p, double *const c[], const vec weights[],
                            ptrdiff_t row, lane_set lanes, vec sums[])
{
    const vec u = g.updates ? vec_in_register(load_rows(p->u + row, lanes)) : vec_zero();
    const vec v = g.sum == DOTS ? vec_in_register(load_rows(p->v + row, lanes)) : vec_zero();
    UNROLL
    for (ptrdiff_t j = 0; j < g.cols; j++) {
        vec x = load_rows(c[j] + row, lanes);
        if (g.updates) {
            x = vec_update(x, u, weights[j]);
            store_rows(c[j] + row, x, lanes);
        }
        if (g.sum == SQUARES)
            x = vec_mul(x, vec_splat(p->boost));
        if (g.sum != NO_SUM)
            sums[j] = vec_add_term(sums[j], g.sum == DOTS ? v : x, x);
    }
}

/* Stores the sums of even's lanes and odd's, or adds them to those of earlier runs. */
SPECIALIZED void add_run(ptrdiff_t cols, const vec even[], const vec odd[], bool is_first,
                         double *sums)
{
    UNROLL
    for (ptrdiff_t j = 0; j < cols; j += WIDTH) {
        vec both[WIDTH];
        UNROLL
        for (ptrdiff_t i = 0; i < WIDTH; i++)
            both[i] = j + i < cols ? vec_add(even[j + i], odd[j + i]) : vec_zero();
        const vec run = cols == 1 ? vec_sum(both[0]) : vec_sums(both);
        const ptrdiff_t lanes = smaller(WIDTH, cols - j);
        vec_store_first(sums + j, is_first ? run : vec_add(vec_load_first(sums + j, lanes), run),
                        lanes);
    }
}

/* One run, of the set's columns from first on. */
SPECIALIZED void pass_group(group_kind g, const column_set *set, ptrdiff_t first, const pass *p,
                            span run, bool is_first, double *sums)
{
    enum { STEP = 2 * WIDTH };
    double *c[GROUP];
    vec weights[GROUP];
    vec even[GROUP];
    vec odd[GROUP];
    UNROLL
    for (ptrdiff_t j = 0; j < g.cols; j++) {
        c[j] = set->c.data + place_in(set, first + j) * set->c.stride;
        weights[j] = g.updates ? vec_splat(set->weights[first + j]) : vec_zero();
        even[j] = odd[j] = vec_zero();
    }
    const ptrdiff_t peeled = rows_before_alignment(c[0], run);
    if (peeled > 0)
        pass_lanes(g, p, c, weights, run.first, (lane_set){peeled, true}, odd);
    ptrdiff_t i = run.first + peeled;
    ROLLED
    for (; i <= run.end - STEP; i += STEP) {
        pass_lanes(g, p, c, weights, i, ALL_LANES, even);
        pass_lanes(g, p, c, weights, i + WIDTH, ALL_LANES, odd);
    }
    if (i + WIDTH <= run.end) {
        pass_lanes(g, p, c, weights, i, ALL_LANES, even);
        if (i + WIDTH < run.end)
            pass_lanes(g, p, c, weights, i + WIDTH, (lane_set){few_lanes(run.end - i), false}, odd);
    } else if (i < run.end) {
        pass_lanes(g, p, c, weights, i, (lane_set){few_lanes(run.end - i), false}, even);
    }
    if (g.sum != NO_SUM)
        add_run(g.cols, even, odd, is_first, sums + first);
}

/* The sizes are spelled out: from an unrolled loop, clang would leave the arrays on the stack. */
SPECIALIZED void pass_groups(bool updates, sum_kind sum, const column_set *given, const pass *whole,
                             span run, bool is_first, double *sums)
{
    const column_set set = *given;
    const pass p = *whole;
    ptrdiff_t j = 0;
    for (; j + GROUP <= set.c.cols; j += GROUP)
        pass_group((group_kind){GROUP, updates, sum}, &set, j, &p, run, is_first, sums);
    if (GROUP > 4 && j + 4 <= set.c.cols) {
        pass_group((group_kind){4, updates, sum}, &set, j, &p, run, is_first, sums);
        j += 4;
    }
    if (set.c.cols - j == 3)
        pass_group((group_kind){3, updates, sum}, &set, j, &p, run, is_first, sums);
    else if (set.c.cols - j == 2)
        pass_group((group_kind){2, updates, sum}, &set, j, &p, run, is_first, sums);
    else if (set.c.cols - j == 1)
        pass_group((group_kind){1, updates, sum}, &set, j, &p, run, is_first, sums);
}

typedef void run_loop(const column_set *set, const pass *p, span run, bool is_first, double *sums);

/* Each kind has a function, and so the registers, to itself. */
#define RUN_LOOP(name, updates, sum)                                                               \
    OUT_OF_LINE void name(const column_set *set, const pass *p, span run, bool is_first,           \
                          double *sums)                                                            \
    {                                                                                              \
        pass_groups(updates, sum, set, p, run, is_first, sums);                                    \
    }
RUN_LOOP(update_and_dot, true, DOTS)
RUN_LOOP(update_and_square, true, SQUARES)
RUN_LOOP(only_update, true, NO_SUM)
RUN_LOOP(only_dot, false, DOTS)
RUN_LOOP(only_square, false, SQUARES)

SPECIALIZED run_loop *loop_for(const pass *p)
{
    if (p->v != NULL)
        return p->u != NULL ? update_and_dot : only_dot;
    if (p->squares)
        return p->u != NULL ? update_and_square : only_square;
    return only_update;
}

SPECIALIZED void move_lanes(pivot_move m, ptrdiff_t row, ptrdiff_t lanes)
{
    const vec x = vec_load_first(m.column + row, lanes);
    vec_store_first(m.column + row, vec_load_first(m.v + row, lanes), lanes);
    vec_store_first(m.v + row, vec_mul(x, vec_splat(m.factor)), lanes);
}

SPECIALIZED void move_pivot(pivot_move m, span run)
{
    ptrdiff_t i = run.first + rows_before_alignment(m.v, run);
    if (i > run.first)
        move_lanes(m, run.first, few_lanes(i - run.first));
    for (; i + WIDTH <= run.end; i += WIDTH)
        move_lanes(m, i, WIDTH);
    if (i < run.end)
        move_lanes(m, i, few_lanes(run.end - i));
}

/* Run by run, so that later groups find u and v in the nearest cache. */
static void pass_down(const column_set *set, const pass *p, span rows, double *sums)
{
    run_loop *const loop = loop_for(p);
    const ptrdiff_t top = rows.first / RUN_ROWS;
    const ptrdiff_t bottom = (rows.end - 1) / RUN_ROWS;
    for (ptrdiff_t i = 0; i <= bottom - top; i++) {
        const ptrdiff_t start = (p->is_upward ? bottom - i : top + i) * RUN_ROWS;
        const span run = overlap(rows, (span){start, start + RUN_ROWS});
        if (p->move != NULL)
            move_pivot(*p->move, run);
        if (set->c.cols > 0)
            loop(set, p, run, i == 0, sums);
    }
}

#endif
