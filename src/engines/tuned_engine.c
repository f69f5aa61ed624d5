/* The engine on the library's own loops. */
#include "engines/engine.h"
#include "householder/factors.h"
#include "qr/state.h"

/* Leaves the columns' squares at the start of work. Rows of zeros at the end stay zero. The first
 * of them is kept, for the column that ends the rank. */
static void survey_a(engine_call *call, qr_problem *p)
{
    p->is_surveyed = true;
    p->reach = smaller(slicot_lsq_reach(&p->a, 0) + 1, p->a.rows);
    const matrix reached = top_rows(p->a, p->reach);
    const double squares = slicot_lsq_column_squares(call->with, &reached, call->work.data);
    p->has_squares = squares_are_accurate(squares);
    p->entry_bound = p->has_squares ? sqrt(squares) : largest_entry(reached, WHOLE_MATRIX);
}

static bool survey(engine_call *call, qr_problem *p, const matrix *b)
{
    if (is_small(&p->a, larger(b->cols, 1)))
        return survey_by_entries(call, p, b);
    if (is_tiny(&p->a))
        survey_by_entries(call, p, &(matrix){0});
    else
        survey_a(call, p);
    return squares_are_accurate(call->with->kernels->column_squares(b, NULL));
}

/* Columns of zeros past the diagonal's end stay as and where they are, unless they are initial. */
static ptrdiff_t columns_to_factor(const qr_problem *p)
{
    ptrdiff_t cols = p->a.cols;
    while (cols > p->a.rows && magnitude_bits(*entry(p->a, 0, cols - 1)) == 0 &&
           (p->test.kind == TRUNCATED_QR || p->jpvt[cols - 1] == 0) &&
           slicot_lsq_are_zero(entry(p->a, 0, cols - 1), p->a.rows))
        cols--;
    return cols;
}

/* Moves the columns that jpvt marks to the front, with their squares. */
static void order_initial_columns(qr_state *qr)
{
    for (ptrdiff_t j = 0; j < qr->a.cols; j++) {
        if (qr->jpvt[j] != 0) {
            qr->with->kernels->swap(entry(qr->a, 0, qr->initial), entry(qr->a, 0, j), qr->a.rows);
            swap_numbers(qr->norms.squares, qr->initial++, j);
        }
    }
    put_initial_columns_first(qr->jpvt, qr->a.cols);
}

static inline void start_qr(qr_state *qr, const engine_call *call, qr_problem *p)
{
    qr->with = call->with;
    qr->a = (matrix){p->a.data, p->reach, columns_to_factor(p), p->a.stride};
    qr->jpvt = p->jpvt;
    qr->tau = p->tau;
    qr->norms = (partial_norms){call->work.data, call->work.data + qr->a.cols, 1.0};
    qr->weights = qr->norms.floors + qr->a.cols - 1;
    qr->initial = 0;
    qr->done = 0;
    qr->has_stopped = false;
    start_estimator(&qr->estimator, &p->test, &p->found, OWN_SUMS, call->work.data, qr->a.cols);
    if (p->test.kind == FULL_QR)
        order_initial_columns(qr);
    else
        set_identity(p->jpvt, qr->a.cols);
}

static void factor(engine_call *call, qr_problem *p)
{
    qr_state qr;
    const bool tiny = is_tiny(&p->a);
    if (tiny)
        p->reach = p->a.rows;
    else if (!p->is_surveyed)
        survey_a(call, p);
    start_qr(&qr, call, p);
    if (p->a.rows == 1)
        slicot_lsq_factor_row(&qr);
    else if (tiny)
        slicot_lsq_pivoted_qr(
            &qr, true, p->is_surveyed ? p->entry_bound : largest_entry(qr.a, WHOLE_MATRIX), false);
    else
        slicot_lsq_pivoted_qr(&qr, is_tiny(&qr.a), p->entry_bound, p->has_squares);
    const ptrdiff_t unused = smaller(p->a.rows, p->a.cols) - qr.done;
    set_zero(p->tau + qr.done, stops_at_rank(&qr) ? smaller(unused, 1) : unused);
    for (ptrdiff_t j = qr.a.cols; j < p->a.cols; j++)
        p->jpvt[j] = (integer)(j + 1);
}

static void apply_qt(engine_call *call, const qr_problem *p, const matrix *b)
{
    const matrix a = top_rows(p->a, p->reach);
    /* Reflectors past the rank change only B's rows past it. X overwrites them if M <= N. */
    const ptrdiff_t count = p->a.rows > a.cols ? leading_columns(a).cols : p->found.rank;
    slicot_lsq_apply_qt(call->with, &(matrix){a.data, a.rows, count, a.stride}, p->tau, b);
}

static void factor_rz(engine_call *call, const matrix *r, double *tau)
{
    slicot_lsq_factor_rz(call->with, r, tau);
}

static void back_substitute(engine_call *call, const matrix *r, const matrix *x)
{
    slicot_lsq_back_substitute(call->with, r, x);
}

static void apply_zt(engine_call *call, const matrix *r, const double *tau, const matrix *x)
{
    slicot_lsq_apply_zt(call->with, r, tau, x);
}

const engine slicot_lsq_tuned_engine = {.survey = survey,
                                        .factor = factor,
                                        .apply_qt = apply_qt,
                                        .factor_rz = factor_rz,
                                        .back_substitute = back_substitute,
                                        .apply_zt = apply_zt};
