/* One reflector at a time, with a single pass over the unreduced columns for each. */
#include "solver/reflector.h"
#include "solver/truncated_qr.h"

static void run_steps(truncated_qr *qr, const lagging_qr *state, const matrix *carried)
{
    const kernel_table *const kernels = qr->kernels;
    const ptrdiff_t first = qr->estimator.rank;
    const ptrdiff_t cols = state->a.cols;
    ptrdiff_t pivot = first + kernels->first_largest(qr->work + first, cols - first);
    for (ptrdiff_t j = first; j < cols; j++) {
        state->squares[j] = state->exact_squares[j] = qr->work[j];
        if (j > 0)
            state->weights[j] = 0.0;
    }

    for (ptrdiff_t k = first; k < state->steps; k++) {
        if (state->squares[pivot] <= SQUARES_LOW) {
            kernels->catch_up(state, k, k);
            return;
        }
        swap_labels(qr->jpvt, k, pivot);
        const double squares = kernels->take_pivot(state, k, pivot);
        double *const diagonal = entry(state->a, k, k);
        const ptrdiff_t below = qr->a.rows - k - 1;
        const reflector h = plan_reflector(*diagonal, diagonal + 1, below, squares);
        if (!slicot_lsq_accept_column(&qr->estimator, entry(state->a, 0, k), h.beta)) {
            kernels->catch_up(state, k, k + 1);
            return;
        }
        qr->tau[k] = h.tau;
        apply_boost(kernels, &h, diagonal + 1, below);
        pivot = kernels->sweep(state, k, h.beta, h.factor, h.tau);
        apply_reflector(kernels, &state->a, k, h.tau, carried);
    }
}

/* Whole aligned vectors are faster than split or masked ones: pad with rows of zeros. */
static lagging_qr lay_out_copy(arena *memory, matrix a)
{
    lagging_qr state = {.steps = smaller(a.rows, a.cols)};
    state.a = arena_matrix(memory, round_up(a.rows, LINE), a.cols);
    state.weights = arena_vector(memory, a.cols + LINE);
    state.squares = arena_vector(memory, a.cols + LINE);
    state.exact_squares = arena_vector(memory, a.cols + LINE);
    return state;
}

void slicot_lsq_fused_steps(truncated_qr *qr, const matrix *carried)
{
    arena memory = {0};
    const ptrdiff_t steps = lay_out_copy(&memory, qr->a).steps;
    const ptrdiff_t limit = steps >= COPY_MIN_STEPS ? COPY_MAX_WORDS : STACK_WORDS;
    if (qr->estimator.rank == 0 && memory.used <= limit)
        memory = scratch_acquire(qr->scratch, memory.used);

    if (memory.memory == NULL) {
        const lagging_qr in_place = {.a = qr->a,
                                     .steps = steps,
                                     .squares = qr->work,
                                     .exact_squares = qr->work + qr->a.cols,
                                     .weights = qr->work + 2 * qr->a.cols - 1};
        run_steps(qr, &in_place, carried);
        return;
    }
    const lagging_qr copied = lay_out_copy(&memory, qr->a);
    qr->kernels->copy(&qr->a, &copied.a);
    run_steps(qr, &copied, carried);
    qr->kernels->copy(&copied.a, &qr->a);
    scratch_release(qr->scratch);
}
