/* One reflector at a time, with a single pass over the unreduced columns for each. */
#include "solver/reflector.h"
#include "solver/truncated_qr.h"

#include <string.h>

/* state holds qr's unreduced part, in place or as a copy; step i there is step first + i of qr. */
static void run_steps(truncated_qr *qr, const lagging_qr *state, const matrix *carried)
{
    const kernel_table *const kernels = qr->kernels;
    const ptrdiff_t first = qr->estimator.rank;
    const matrix b = trailing(*carried, first, 0);
    ptrdiff_t pivot = kernels->start_sweeps(state, qr->work + first);

    for (ptrdiff_t i = 0; i < state->steps; i++) {
        if (state->squares[pivot] <= SQUARES_LOW) {
            kernels->catch_up(state, i, i);
            return;
        }
        const ptrdiff_t k = first + i;
        const double squares = kernels->take_pivot(state, i, pivot);
        swap_labels(qr->jpvt, k, first + pivot);
        double *r_column = entry(state->a, 0, i);
        if (first > 0) {
            memmove(entry(qr->a, first, k), r_column, (size_t)i * sizeof *r_column);
            r_column = entry(qr->a, 0, k);
            kernels->swap(r_column, entry(qr->a, 0, first + pivot), first);
        }

        double *const diagonal = entry(state->a, i, i);
        const matrix below = column_vector(diagonal + 1, qr->a.rows - k - 1);
        const reflector h = plan_reflector(*diagonal, below, squares);
        if (!slicot_lsq_accept_column(&qr->estimator, r_column, h.beta)) {
            kernels->catch_up(state, i, i + 1);
            return;
        }
        qr->tau[k] = h.tau;
        apply_boost(kernels, &h, below);
        pivot = kernels->sweep(state, i, h.beta, h.factor, h.tau);
        apply_reflector(kernels, &state->a, i, h.tau, &b);
    }
}

/* Whole aligned vectors are faster than split or masked ones: pad with rows of zeros. */
static lagging_qr lay_out_copy(arena *memory, matrix a)
{
    lagging_qr state = {.steps = smaller(a.rows, a.cols)};
    state.a = arena_matrix(memory, round_up(a.rows, LINE), a.cols);
    state.weights = arena_vector(memory, a.cols);
    state.squares = arena_vector(memory, a.cols);
    state.exact_squares = arena_vector(memory, a.cols);
    return state;
}

void slicot_lsq_fused_steps(truncated_qr *qr, const matrix *carried)
{
    const ptrdiff_t first = qr->estimator.rank;
    const matrix rest = trailing(qr->a, first, first);
    arena memory = {0};
    const ptrdiff_t steps = lay_out_copy(&memory, rest).steps;
    if (memory.used <= (steps >= COPY_MIN_STEPS ? COPY_MAX_WORDS : STACK_WORDS))
        memory = scratch_acquire(qr->scratch, memory.used);

    if (memory.memory == NULL) {
        const lagging_qr in_place = {.a = rest,
                                     .steps = steps,
                                     .squares = qr->work + first,
                                     .exact_squares = qr->work + qr->a.cols + first,
                                     .weights = qr->work + 2 * qr->a.cols - 1};
        run_steps(qr, &in_place, carried);
        return;
    }
    const lagging_qr copied = lay_out_copy(&memory, rest);
    qr->kernels->copy(&rest, &copied.a);
    run_steps(qr, &copied, carried);
    qr->kernels->copy(&copied.a, &rest);
    scratch_release(qr->scratch);
}
