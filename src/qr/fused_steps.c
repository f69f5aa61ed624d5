/* One reflector at a time on an aligned copy, with a single pass over it for each. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

#include <string.h>

/* state holds qr's trailing matrix; step i there is step first + i of qr. */
static void run_steps(qr_state *qr, fused_qr *state, const sweeps *sweep)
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

static bool is_by_rows(matrix rest)
{
    return rest.rows <= smaller(BY_ROWS_MAX_ROWS, 2 * rest.cols);
}

static inline void lay_out_copy(void *arrays, arena *memory, ptrdiff_t cols)
{
    fused_qr *const state = arrays;
    state->weights = arena_vector(memory, cols);
    state->older_weights = arena_vector(memory, cols);
    state->squares = arena_vector(memory, cols);
    state->exact_squares = arena_vector(memory, cols);
    if (is_by_rows(state->a))
        state->copy = arena_matrix(memory, cols, state->a.rows);
    else
        state->copy = arena_matrix(memory, round_up(state->a.rows, LINE), cols);
}

bool slicot_lsq_copy_fits(const resources *with, matrix rest)
{
    fused_qr state = {.a = rest};
    arena counted = {.memory = NULL};
    lay_out_copy(&state, &counted, state.a.cols);
    return counted.used <= with->scratch.capacity;
}

bool slicot_lsq_fused_steps(qr_state *qr)
{
    const kernel_table *const kernels = qr->with->kernels;
    const matrix rest = trailing_matrix(qr);
    fused_qr state = {.a = rest, .steps = smaller(rest.rows, rest.cols)};
    if (!scratch_acquire(&qr->with->scratch, lay_out_copy, &state, rest.cols, rest.cols))
        return false;
    if (is_by_rows(rest)) {
        run_steps(qr, &state, &kernels->row_sweeps);
    } else {
        state.a = state.copy;
        kernels->copy(&rest, &state.a);
        run_steps(qr, &state, &kernels->column_sweeps);
        kernels->copy(&state.a, &rest);
    }
    scratch_release(&qr->with->scratch);
    return true;
}
