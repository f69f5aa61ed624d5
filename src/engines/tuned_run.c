/* The resources of one call on the tuned engine. Its scratch on the stack follows the problem. */
#include "engines/engine.h"
#include "threads/team.h"

/* Enough for any step on a problem of that order: the test real_time allows it no heap. The most is
 * a copy with a line of padding and three vectors, and in a checked build their fences. */
#define STACK_LINES(order) (((order) + LINE + 3) * (order) / LINE + 4)

static inline void run_with(engine_call *call, const matrix *a, engine_job *job, void *problem,
                            cache_line *stack, ptrdiff_t lines)
{
    const kernel_table *const kernels = slicot_lsq_kernels();
    thread_team team = new_team(a->rows * a->cols, kernels->lanes);
    resources with = {kernels, &team, new_scratch(stack, lines * LINE, a->rows * a->cols)};
    call->by = &slicot_lsq_tuned_engine;
    call->with = &with;
    job(call, problem);
    call->with = NULL;
    disband(&team);
}

/* Scalar steps need no scratch, which leaves a panel of the RZ step: a line for each row. */
OUT_OF_LINE void run_with_stack_for_8(engine_call *call, const matrix *a, engine_job *job,
                                      void *problem)
{
    cache_line stack[8];
    run_with(call, a, job, problem, stack, 8);
}

OUT_OF_LINE void run_with_stack_for_16(engine_call *call, const matrix *a, engine_job *job,
                                       void *problem)
{
    cache_line stack[STACK_LINES(16)];
    run_with(call, a, job, problem, stack, STACK_LINES(16));
}

OUT_OF_LINE void run_with_stack_for_32(engine_call *call, const matrix *a, engine_job *job,
                                       void *problem)
{
    cache_line stack[STACK_LINES(32)];
    run_with(call, a, job, problem, stack, STACK_LINES(32));
}

OUT_OF_LINE void run_with_stack_for_64(engine_call *call, const matrix *a, engine_job *job,
                                       void *problem)
{
    cache_line stack[STACK_LINES(64)];
    run_with(call, a, job, problem, stack, STACK_LINES(64));
}

/* The orders are those of the manual's limits. A problem past the last uses the heap, and so takes
 * a smaller array, which leaves most of the stack to the sums of slabs and to the start of threads.
 */
void slicot_lsq_run_tuned(engine_call *call, const matrix *a, engine_job *job, void *problem)
{
    const ptrdiff_t order = larger(a->rows, a->cols);
    if (order <= 8)
        run_with_stack_for_8(call, a, job, problem);
    else if (order <= 16)
        run_with_stack_for_16(call, a, job, problem);
    else if (order <= 32 || order > 64)
        run_with_stack_for_32(call, a, job, problem);
    else
        run_with_stack_for_64(call, a, job, problem);
}
