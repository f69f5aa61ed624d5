/* One reflector at a time on an aligned copy, with a single pass over it for each. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

#include <string.h>

/* state holds qr's trailing matrix; step i there is step first + i of qr. */
static void run_steps(qr_state *qr, lagging_qr *state, const sweeps *sweep)
{
    const kernel_table *const kernels = qr->with->kernels;
    const ptrdiff_t first = qr->done;
    const ptrdiff_t rows = qr->a.rows - first;
    taken_pivot pivot = sweep->start(state, qr->squares + first);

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
        const matrix below = column_vector(diagonal + 1, smaller(state->reach, rows) - i - 1);
        const reflector h = plan_reflector(*diagonal, below, pivot.squares);
        qr->tau[k] = h.tau;
        /* The last row needs no reflector. */
        if (!take_column(qr, r_column, h.beta) || i + 1 == rows) {
            sweep->finish(state, i, i + 1);
            return;
        }
        apply_prescale(kernels, &h, below);
        pivot = sweep->step(state, i, h.beta, h.factor, h.tau);
    }
    sweep->finish(state, i, i);
}

static lagging_qr lay_out(arena *memory, matrix rest, bool is_by_rows)
{
    lagging_qr state = {.a = rest, .steps = smaller(rest.rows, rest.cols)};
    state.weights = arena_vector(memory, rest.cols);
    state.older_weights = arena_vector(memory, rest.cols);
    state.squares = arena_vector(memory, rest.cols);
    state.exact_squares = arena_vector(memory, rest.cols);
    if (is_by_rows)
        state.by_rows = arena_matrix(memory, rest.cols, rest.rows);
    else
        state.a = arena_matrix(memory, round_up(rest.rows, LINE), rest.cols);
    return state;
}

bool slicot_lsq_fused_steps(qr_state *qr)
{
    const kernel_table *const kernels = qr->with->kernels;
    const matrix rest = trailing_matrix(qr);
    const bool is_by_rows = rest.rows <= smaller(BY_ROWS_MAX_ROWS, 2 * rest.cols);
    arena memory = {0};
    lay_out(&memory, rest, is_by_rows);
    if (!scratch_acquire(&qr->with->scratch, &memory))
        return false;
    lagging_qr state = lay_out(&memory, rest, is_by_rows);

    if (!is_by_rows)
        kernels->copy(&rest, &state.a);
    run_steps(qr, &state, is_by_rows ? &kernels->row_sweeps : &kernels->column_sweeps);
    if (!is_by_rows)
        kernels->copy(&state.a, &rest);
    scratch_release(&qr->with->scratch);
    return true;
}
