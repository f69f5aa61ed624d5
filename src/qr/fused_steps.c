#include "qr/fused_steps.h"

#include "householder/reflector.h"

#include "kernels/magnitudes.h"

#include <string.h>

/* state holds qr's unreduced part, in place or as a copy; step i there is step first + i of qr.
 * Right-hand sides that do not ride along in state take each reflector separately. */
static void run_steps(qr_state *qr, lagging_qr *state, const matrix *separate, fused_limits limits)
{
    const kernel_table *const kernels = qr->with->kernels;
    const ptrdiff_t first = qr->done;
    const ptrdiff_t rows = qr->a.rows - first;
    taken_pivot pivot = kernels->start_sweeps(state, qr->work + first);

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
            kernels->catch_up(state, i, i + 1);
            return;
        }
        apply_boost(kernels, &h, below);
        pivot = kernels->sweep(state, i, h.beta, h.factor, h.tau);
        if (separate->cols > 0) {
            const matrix reached = top_rows(*separate, i + 1 + below.rows);
            apply_reflector(kernels, &state->a, i, h.tau, &reached);
        }
    }
    kernels->catch_up(state, i, i);
}

/* The three vectors of a state, one after the other, and a spare line. */
static ptrdiff_t vectors_words(ptrdiff_t cols)
{
    return 3 * round_up(cols, LINE) + LINE;
}

static lagging_qr new_state(matrix a, matrix b, double *vectors)
{
    const ptrdiff_t length = round_up(a.cols + b.cols, LINE);
    /* Masked-off lanes reach the spare line. On a page that nothing has touched, each such access
     * would run in microcode and double a tiny solve's time. */
    vectors[3 * length] = 0.0;
    return (lagging_qr){.a = a,
                        .b = b,
                        .steps = smaller(a.rows, a.cols),
                        .weights = vectors,
                        .squares = vectors + length,
                        .exact_squares = vectors + 2 * length};
}

/* Whole aligned vectors are faster than split or masked ones: the copy ends in rows of zeros. */
static bool run_on_copy(qr_state *qr, const matrix *a, const matrix *b, const matrix *separate,
                        fused_limits limits)
{
    const ptrdiff_t steps = smaller(a->rows, a->cols);
    const ptrdiff_t stride = spread_stride(a->rows);
    const ptrdiff_t copy_words = stride * (a->cols + b->cols);
    const ptrdiff_t words = copy_words + vectors_words(a->cols + b->cols);
    if (a->rows > COPY_ROWS_PER_STEP * steps ||
        words > (steps >= COPY_MIN_STEPS ? COPY_MAX_WORDS : STACK_WORDS))
        return false;
    arena space = {NULL, words};
    if (!scratch_acquire(&qr->with->scratch, &space))
        return false;

    double *const memory = space.memory;
    const ptrdiff_t rows = round_up(a->rows, LINE);
    lagging_qr state =
        new_state((matrix){memory, rows, a->cols, stride},
                  (matrix){memory + stride * a->cols, rows, b->cols, stride}, memory + copy_words);
    state.steps = steps;
    qr->with->kernels->copy(a, &state.a);
    qr->with->kernels->copy(b, &state.b);
    run_steps(qr, &state, separate, limits);
    qr->with->kernels->copy(&state.a, a);
    qr->with->kernels->copy(&state.b, b);
    scratch_release(&qr->with->scratch);
    return true;
}

void slicot_lsq_fused_steps(qr_state *qr, const matrix *carried, fused_limits limits)
{
    /* DWORK has room for the vectors of A's columns only; with more, they go on the stack. */
    const ptrdiff_t first = qr->done;
    const matrix a = trailing(qr->a, first, first);
    const bool rides_along =
        carried->cols < BLOCKED_MIN_RHS && vectors_words(a.cols + carried->cols) <= STACK_WORDS;
    const matrix b = block(*carried, first, 0, a.rows, rides_along ? carried->cols : 0);
    const matrix separate = block(*carried, first, 0, a.rows, carried->cols - b.cols);
    if (limits.steps == NO_LIMIT && limits.longest == NO_LIMIT &&
        run_on_copy(qr, &a, &b, &separate, limits))
        return;

    lagging_qr in_place = rides_along
                              ? new_state(a, b, qr->with->scratch.stack)
                              : (lagging_qr){.a = a,
                                             .b = b,
                                             .steps = smaller(a.rows, a.cols),
                                             .weights = qr->work + 2 * qr->a.cols - 1,
                                             .squares = qr->work + first,
                                             .exact_squares = qr->work + qr->a.cols + first};
    run_steps(qr, &in_place, &separate, limits);
}
