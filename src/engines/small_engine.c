/* The tuned engine for problems so small that any set-up would show: scalar loops, in place. */
#include "engines/own_qr.h"
#include "householder/apply_qt.h"
#include "householder/scalar_rz.h"
#include "qr/small_steps.h"

static double factor(engine_run *run, qr_problem *p)
{
    (void)run;
    qr_state qr;
    start_qr(&qr, NULL, p, p->a.rows, columns_to_factor(p));
    if (!p->is_surveyed)
        p->largest = qr.a.rows > 1 ? largest_entry(qr.a, WHOLE_MATRIX) : 0.0;
    slicot_lsq_small_steps(&qr, p->largest);
    finish_qr(&qr, p);
    slicot_lsq_apply_qt(&(resources){slicot_lsq_kernels(), NULL, {0}},
                        &(qr_factors){qr.a, p->tau, qr.initial}, &p->b);
    return 0.0;
}

static void rank_of_triangle(qr_problem *p)
{
    rank_by_columns(OWN_SUMS, NULL, &p->a, &p->test, p->work.data, &p->found);
}

static double factor_rz(engine_run *run, const matrix *r, double *tau, workspace work)
{
    (void)run;
    (void)work;
    slicot_lsq_factor_rz_in_place(r, tau);
    return 0.0;
}

/* It divides, because the reciprocal of a tiny pivot may overflow. */
static void back_substitute(engine_run *run, const matrix *r, const matrix *x)
{
    (void)run;
    const matrix t = *r;
    for (ptrdiff_t j = 0; j < x->cols; j++) {
        double *const unknowns = entry(*x, 0, j);
        double next = unknowns[t.rows - 1];
        for (ptrdiff_t k = t.rows - 1; k > 0; k--) {
            const double *const column = entry(t, 0, k);
            const double known = next / column[k];
            unknowns[k] = known;
            next = unknowns[k - 1] - column[k - 1] * known;
            for (ptrdiff_t i = k - 2; i >= 0; i--)
                unknowns[i] -= column[i] * known;
        }
        unknowns[0] = next / *t.data;
    }
}

static double apply_zt(engine_run *run, const matrix *r, const double *tau, const matrix *x,
                       workspace work)
{
    (void)run;
    (void)work;
    slicot_lsq_apply_zt_in_place(r, tau, x);
    return 0.0;
}

const engine slicot_lsq_small_engine = {.survey = survey_by_entries,
                                        .factor = factor,
                                        .rank_of_triangle = rank_of_triangle,
                                        .factor_rz = factor_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};
