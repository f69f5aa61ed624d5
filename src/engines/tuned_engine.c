/* The engine on the library's own kernels. */
#include "engines/back_substitution.h"
#include "engines/own_qr.h"
#include "householder/apply_qt.h"
#include "householder/rz.h"
#include "kernels/compiler.h"
#include "kernels/magnitudes.h"
#include "qr/pivoted_qr.h"

/* The fused steps' copy and four vectors are the most that such a problem needs. */
#define HOLDS(words, order) ((words) >= ((order) + LINE + 4) * (order) && (order) % LINE == 0)
_Static_assert(HOLDS(SMALL_STACK_WORDS, SMALL_STACK_ORDER) &&
                   HOLDS(MEDIUM_STACK_WORDS, MEDIUM_STACK_ORDER) &&
                   HOLDS(LARGE_STACK_WORDS, LARGE_STACK_ORDER),
               "a small problem may not use the heap");
_Static_assert(SMALL_STACK_WORDS <= 768 && MEDIUM_STACK_WORDS <= 2048 && LARGE_STACK_WORDS <= 5632,
               "the manual's limits on the stack leave no more room");

/* One of the engine's functions, with those arguments that it has. */
typedef struct task task;
struct task {
    void (*run)(resources *with, const task *t);
    qr_problem *qr;
    const matrix *r;
    double *tau;
    const double *given_tau;
    const matrix *x;
};

static void run_on(engine_run *run, const task *t, cache_line *stack, ptrdiff_t stack_words)
{
    resources with = {slicot_lsq_kernels(), &run->team,
                      new_scratch(stack, stack_words, run->a_words)};
    t->run(&with, t);
}

OUT_OF_LINE void run_on_small_stack(engine_run *run, const task *t)
{
    cache_line stack[SMALL_STACK_WORDS / LINE];
    run_on(run, t, stack, SMALL_STACK_WORDS);
}

OUT_OF_LINE void run_on_medium_stack(engine_run *run, const task *t)
{
    cache_line stack[MEDIUM_STACK_WORDS / LINE];
    run_on(run, t, stack, MEDIUM_STACK_WORDS);
}

OUT_OF_LINE void run_on_large_stack(engine_run *run, const task *t)
{
    cache_line stack[LARGE_STACK_WORDS / LINE];
    run_on(run, t, stack, LARGE_STACK_WORDS);
}

/* The stack follows the problem. A step gets the same scratch wherever that lies. */
static void run_task(engine_run *run, const task *t)
{
    if (run->order <= SMALL_STACK_ORDER)
        run_on_small_stack(run, t);
    else if (run->order <= MEDIUM_STACK_ORDER)
        run_on_medium_stack(run, t);
    else if (run->order <= LARGE_STACK_ORDER)
        run_on_large_stack(run, t);
    else
        run_on(run, t, NULL, 0);
}

/* Leaves the columns' squares at the start of work. Rows of zeros at the end stay zero. The first
 * of them is kept, for the column that ends the rank. */
static void survey_a(thread_team *team, qr_problem *p)
{
    p->is_surveyed = true;
    p->reach = smaller(slicot_lsq_reach(&p->a, 0) + 1, p->a.rows);
    const matrix reached = top_rows(p->a, p->reach);
    const double squares = column_squares_of(slicot_lsq_kernels(), team, &reached, p->work.data);
    p->has_squares = squares_are_accurate(squares);
    p->largest = p->has_squares ? sqrt(squares) : largest_entry(reached, WHOLE_MATRIX);
}

static void survey(engine_run *run, qr_problem *p)
{
    survey_a(&run->team, p);
    p->is_b_ordinary = squares_are_accurate(slicot_lsq_kernels()->column_squares(&p->b, NULL));
}

static void rank_of_triangle(qr_problem *p)
{
    rank_by_columns(OWN_SUMS, slicot_lsq_kernels(), &p->a, &p->test, p->work.data, &p->found);
}

static void factor_task(resources *with, const task *t)
{
    qr_problem *const p = t->qr;
    if (!p->is_surveyed)
        survey_a(with->team, p);
    qr_state qr;
    start_qr(&qr, with, p, p->reach, columns_to_factor(p));
    slicot_lsq_pivoted_qr(&qr, p->has_squares, p->largest);
    finish_qr(&qr, p);
    slicot_lsq_apply_qt(with, &(qr_factors){qr.a, p->tau, qr.initial}, &p->b);
}

static double factor(engine_run *run, qr_problem *p)
{
    run_task(run, &(task){factor_task, .qr = p});
    return 0.0;
}

static void factor_rz_task(resources *with, const task *t)
{
    slicot_lsq_factor_rz(with, t->r, t->tau);
}

static double factor_rz(engine_run *run, const matrix *r, double *tau, workspace work)
{
    (void)work;
    run_task(run, &(task){factor_rz_task, .r = r, .tau = tau});
    return 0.0;
}

static void back_substitute_task(resources *with, const task *t)
{
    slicot_lsq_back_substitute(with, t->r, t->x);
}

static void back_substitute(engine_run *run, const matrix *r, const matrix *x)
{
    run_task(run, &(task){back_substitute_task, .r = r, .x = x});
}

static void apply_zt_task(resources *with, const task *t)
{
    slicot_lsq_apply_zt(with, t->r, t->given_tau, t->x);
}

static double apply_zt(engine_run *run, const matrix *r, const double *tau, const matrix *x,
                       workspace work)
{
    (void)work;
    run_task(run, &(task){apply_zt_task, .r = r, .given_tau = tau, .x = x});
    return 0.0;
}

const engine slicot_lsq_tuned_engine = {.survey = survey,
                                        .factor = factor,
                                        .rank_of_triangle = rank_of_triangle,
                                        .factor_rz = factor_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};

static double factor_small(engine_run *run, qr_problem *p)
{
    const matrix b = p->b;
    p->b.cols = 0;
    slicot_lsq_small_engine.factor(run, p);
    p->b = b;
    resources with = {slicot_lsq_kernels(), &run->team, new_scratch(NULL, 0, 0)};
    slicot_lsq_apply_qt(&with, &(qr_factors){p->a, p->tau, 0}, &b);
    return 0.0;
}

static double factor_small_rz(engine_run *run, const matrix *r, double *tau, workspace work)
{
    return slicot_lsq_small_engine.factor_rz(run, r, tau, work);
}

const engine slicot_lsq_mixed_engine = {.survey = survey_by_entries,
                                        .factor = factor_small,
                                        .rank_of_triangle = rank_of_triangle,
                                        .factor_rz = factor_small_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};
