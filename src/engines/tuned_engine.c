/* The engine on the library's own kernels. Each function has its scratch in its own frame. */
#include "engines/back_substitution.h"
#include "engines/own_qr.h"
#include "householder/rz.h"
#include "kernels/compiler.h"
#include "kernels/magnitudes.h"
#include "qr/pivoted_qr.h"

static void gather(resources *with, engine_run *run, stack_scratch *stack)
{
    with->kernels = slicot_lsq_kernels();
    with->helpers = &run->helpers;
    scratch_init(&with->scratch, stack, run->problem_words);
}

/* Leaves the columns' squares at the start of work. Rows of zeros at the end stay zero. The first
 * of them is kept, for the column that ends the rank. */
static void survey_a(engine_run *run, qr_problem *p)
{
    p->surveyed_rows = smaller(slicot_lsq_reach(&p->a, 0) + 1, p->a.rows);
    const matrix reached = top_rows(p->a, p->surveyed_rows);
    const double squares =
        column_squares_of(slicot_lsq_kernels(), &run->helpers, &reached, p->work.data);
    p->largest = squares_are_accurate(squares) ? 1.0 : largest_entry(reached, WHOLE_MATRIX);
}

static void survey(engine_run *run, qr_problem *p)
{
    survey_a(run, p);
    p->is_b_ordinary = squares_are_accurate(slicot_lsq_kernels()->column_squares(&p->b, NULL));
}

static void rank_of_triangle(qr_problem *p)
{
    rank_by_columns(slicot_lsq_kernels(), &p->a, &p->test, p->work.data, &p->found);
}

static void factor_with(engine_run *run, qr_problem *p, stack_scratch *stack)
{
    resources with;
    gather(&with, run, stack);
    if (p->surveyed_rows == 0)
        survey_a(run, p);
    qr_state qr;
    start_qr(&qr, &with, p, p->surveyed_rows, columns_to_factor(p));
    slicot_lsq_pivoted_qr(&qr, p->largest);
    finish_qr(&qr, p);
}

OUT_OF_LINE void factor_on_stack(engine_run *run, qr_problem *p)
{
    stack_scratch stack;
    factor_with(run, p, &stack);
}

static double factor(engine_run *run, qr_problem *p)
{
    if (run->problem_words < DEEP_MIN_WORDS)
        factor_on_stack(run, p);
    else
        factor_with(run, p, NULL);
    return 0.0;
}

static double factor_rz(engine_run *run, const matrix *r, double *tau, workspace work)
{
    (void)work;
    stack_scratch stack;
    resources with;
    gather(&with, run, &stack);
    slicot_lsq_factor_rz(&with, r, tau);
    return 0.0;
}

static void back_substitute(engine_run *run, const matrix *r, const matrix *x)
{
    stack_scratch stack;
    resources with;
    gather(&with, run, &stack);
    slicot_lsq_back_substitute(&with, r, x);
}

static double apply_zt(engine_run *run, const matrix *r, const double *tau, const matrix *x,
                       workspace work)
{
    (void)work;
    stack_scratch stack;
    resources with;
    gather(&with, run, &stack);
    slicot_lsq_apply_zt(&with, r, tau, x);
    return 0.0;
}

const engine slicot_lsq_tuned_engine = {.survey = survey,
                                        .factor = factor,
                                        .rank_of_triangle = rank_of_triangle,
                                        .factor_rz = factor_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};
