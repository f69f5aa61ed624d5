#include "qr/fused_steps.h"

#include "householder/reflector.h"

#include "kernels/magnitudes.h"

#include <string.h>

/* state holds qr's unreduced part, in place or as a copy; step i there is step first + i of qr.
 * Right-hand sides that do not ride along in state take each reflector separately. */
static void run_steps(qr_state *qr, lagging_qr *state, const matrix *separate, fused_limits limits)
{
    const kernel_table *const kernels = qr->with->kernels;
    const sweeps *const sweep =
        state->by_rows.data != NULL ? &kernels->row_sweeps : &kernels->column_sweeps;
    const ptrdiff_t first = qr->done;
    const ptrdiff_t rows = qr->a.rows - first;
    taken_pivot pivot = sweep->start(state, qr->work + first);

    ptrdiff_t i = 0;
    for (; pivot.came_from != NO_PIVOT; i++) {
        const ptrdiff_t k = first + i;
        swap_labels(qr->jpvt, k, first + pivot.came_from);
        double *r_column = entry(state->a, 0, i);
        if (first > 0) {
            memmove(entry(qr->a, first, k), r_column, (size_t)i * sizeof *r_column);
            r_column = entry(qr->a, 0, k);
            kernels->swap(r_column, entry(qr->a, 0, first + pivot.came_from), first);
        }

        double *const diagonal = entry(state->a, i, i);
        if (state->reach < rows) {
            const matrix column = column_vector(entry(state->a, 0, i), rows);
            const ptrdiff_t reach = slicot_lsq_reach(&column, larger(state->reach, i + 1));
            state->reach = smaller(round_up(reach, LINE), state->a.rows);
        }
        if (state->reach - i > limits.longest || i + 1 == limits.steps)
            state->steps = i + 1;
        const matrix below = column_vector(diagonal + 1, smaller(state->reach, rows) - i - 1);
        const reflector h = plan_reflector(*diagonal, below, pivot.squares);
        qr->tau[k] = h.tau;
        /* The last row needs no reflector. */
        if (!take_column(qr, r_column, h.beta) || i + 1 == rows) {
            sweep->finish(state, i, i + 1);
            return;
        }
        apply_boost(kernels, &h, below);
        pivot = sweep->step(state, i, h.beta, h.factor, h.tau);
        if (separate->cols > 0) {
            const matrix reached = top_rows(*separate, i + 1 + below.rows);
            apply_reflector(kernels, &state->a, i, h.tau, &reached);
        }
    }
    sweep->finish(state, i, i);
}

/* Masked-off lanes reach the word after the vectors. On a page that nothing has touched, each such
 * access would run in microcode and double a tiny solve's time. */
static void lay_out_vectors(lagging_qr *state, arena *memory)
{
    const ptrdiff_t length = state->a.cols + state->b.cols;
    state->weights = arena_vector(memory, length);
    state->older_weights = arena_vector(memory, length);
    state->squares = arena_vector(memory, length);
    state->exact_squares = arena_vector(memory, length);
    double *const spare = arena_vector(memory, 1);
    if (spare != NULL)
        *spare = 0.0;
}

typedef enum { IN_PLACE, BY_COLUMNS, BY_ROWS } working_copy;

/* Whole aligned vectors are faster than split or masked ones: a copy by columns ends in zeros. */
static void lay_out(lagging_qr *state, arena *memory, working_copy kind)
{
    lay_out_vectors(state, memory);
    if (kind == BY_ROWS)
        state->by_rows = arena_matrix(memory, state->a.cols + state->b.cols, state->a.rows);
    if (kind == BY_COLUMNS) {
        state->a = arena_matrix(memory, round_up(state->a.rows, LINE), state->a.cols);
        state->b = arena_matrix(memory, state->a.rows, state->b.cols);
    }
}

/* False if that takes more than most_words, or more than there are. */
static bool run_in_scratch(qr_state *qr, const lagging_qr *start, const matrix *separate,
                           fused_limits limits, working_copy kind, ptrdiff_t most_words)
{
    lagging_qr state = *start;
    arena memory = {0};
    lay_out(&state, &memory, kind);
    if (memory.used > most_words || !scratch_acquire(&qr->with->scratch, &memory))
        return false;
    lay_out(&state, &memory, kind);
    const kernel_table *const kernels = qr->with->kernels;
    if (kind == BY_COLUMNS) {
        kernels->copy(&start->a, &state.a);
        kernels->copy(&start->b, &state.b);
    }
    run_steps(qr, &state, separate, limits);
    if (kind == BY_COLUMNS) {
        kernels->copy(&state.a, &start->a);
        kernels->copy(&state.b, &start->b);
    }
    scratch_release(&qr->with->scratch);
    return true;
}

/* DWORK has room for three of the vectors, and for A's columns only. */
static void run_in_dwork(qr_state *qr, lagging_qr *state, const matrix *separate,
                         fused_limits limits)
{
    arena memory = {NULL, round_up(state->a.cols, LINE)};
    if (!scratch_acquire(&qr->with->scratch, &memory))
        return;
    state->b.cols = 0;
    state->older_weights = memory.memory;
    state->weights = qr->work + 2 * qr->a.cols - 1;
    state->squares = qr->work + qr->done;
    state->exact_squares = state->squares + qr->a.cols;
    run_steps(qr, state, separate, limits);
    scratch_release(&qr->with->scratch);
}

void slicot_lsq_fused_steps(qr_state *qr, const matrix *carried, fused_limits limits)
{
    const ptrdiff_t first = qr->done;
    const matrix a = trailing(qr->a, first, first);
    const matrix sides = block(*carried, first, 0, a.rows, carried->cols);
    const bool rides_along = sides.cols < BLOCKED_MIN_RHS;
    lagging_qr state = {.a = a,
                        .b = block(sides, 0, 0, a.rows, rides_along ? sides.cols : 0),
                        .steps = smaller(a.rows, a.cols)};
    const matrix separate = block(sides, 0, 0, a.rows, sides.cols - state.b.cols);

    const bool repays_copy = limits.steps == NO_LIMIT && limits.longest == NO_LIMIT &&
                             a.rows <= COPY_ROWS_PER_STEP * state.steps;
    const working_copy kind =
        a.rows <= smaller(BY_ROWS_MAX_ROWS, 2 * a.cols) ? BY_ROWS : BY_COLUMNS;
    const ptrdiff_t most = state.steps >= COPY_MIN_STEPS ? COPY_MAX_WORDS : STACK_WORDS;
    if (!(repays_copy && run_in_scratch(qr, &state, &separate, limits, kind, most)) &&
        !run_in_scratch(qr, &state, &separate, limits, IN_PLACE, STACK_WORDS))
        run_in_dwork(qr, &state, &sides, limits);
}
