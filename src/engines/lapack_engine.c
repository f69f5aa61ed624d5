/* The engine on LAPACK. Each routine gets the workspace that SLICOT gives it, and so picks the same
 * blocks. */
#include "engines/engine.h"
#include "engines/lapack_truncated_qr.h"
#include "kernels/compiler.h"
#include "qr/permutation.h"

/* With initial columns, DGEQP3 (up to LAPACK 3.12.1) sizes its blocks as if the free columns' norms
 * were all it kept, and so may write up to two words per initial column past a small workspace.
 * These are its own two phases as separate calls: the same blocks and bits, within bounds. */
OUT_OF_LINE double factor_in_two_phases(const qr_problem *p, ptrdiff_t initial, workspace work)
{
    const matrix a = p->a;
    integer *const jpvt = p->jpvt;
    double *const tau = p->tau;
    const matrix front = block(a, 0, 0, a.rows, initial);
    const matrix free_columns = trailing(a, 0, initial);
    integer *const free_order = jpvt + initial;
    put_initial_columns_first(jpvt, a.cols);
    lapack_permute_columns(a, jpvt);
    double best = lapack_geqrf(front, tau, work);
    best = greater(best, lapack_apply_qt(front, tau, free_columns, work));

    memset(free_order, 0, (size_t)free_columns.cols * sizeof *free_order);
    best =
        greater(best, lapack_geqp3(trailing(a, initial, initial), free_order, tau + initial, work));
    lapack_permute_columns(top_rows(free_columns, initial), free_order);

    /* The first phase's swaps, replayed, tell which column of A each free one was. */
    double *const labels = work.data;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        labels[j] = (double)(j + 1);
    for (ptrdiff_t j = 0; j < initial; j++)
        labels[jpvt[j] - 1] = labels[j];
    for (ptrdiff_t j = 0; j < free_columns.cols; j++)
        free_order[j] = (integer)labels[initial + free_order[j] - 1];
    return greater(best, 3.0 * (double)a.cols + 1.0);
}

/* DGEQP3, kept within any workspace of 3 a.cols + 1 words or more. */
static double bounded_geqp3(const qr_problem *p, workspace work)
{
    const ptrdiff_t marks = p->a.rows > 1 ? p->a.cols : 0; /* a single row has one phase */
    ptrdiff_t initial = 0;
    for (ptrdiff_t j = 0; j < marks; j++)
        initial += p->jpvt[j] != 0;
    const bool has_two_phases = initial > 0 && initial < smaller(p->a.rows, p->a.cols);
    if (has_two_phases && (double)work.words < lapack_geqp3(p->a, NULL, NULL, WORKSPACE_QUERY))
        return factor_in_two_phases(p, initial, work);
    return lapack_geqp3(p->a, p->jpvt, p->tau, work);
}

/* From the work that a routine of LAPACK would have liked. */
static void note_best(engine_call *call, double liked)
{
    call->best_work = greater(call->best_work, (double)call->set_aside + liked);
}

static void factor(engine_call *call, qr_problem *p)
{
    if (p->test.kind == TRUNCATED_QR) {
        slicot_lsq_truncated_qr_by_lapack(p, call->work.data);
        return;
    }
    note_best(call, bounded_geqp3(p, call->work));
    rank_by_columns(SUMS_BY_DLAIC1, &p->a, &p->test, call->work.data, &p->found);
}

/* Past a truncated QR's rank the scalars are 0, and the vectors are R22's columns. Blocks still
 * multiply those by each other and by B. */
static bool would_overflow_past_rank(const qr_problem *p, const matrix *b)
{
    const matrix r22 = trailing(p->a, p->found.rank, p->found.rank);
    if (p->test.kind == FULL_QR || r22.rows == 0 || r22.cols == 0)
        return false;
    const double in_r22 = largest_entry(r22, WHOLE_MATRIX);
    const double in_either = greater(in_r22, largest_in_finite_columns(b));
    const double root = sqrt(PRODUCT_HIGH);
    return (in_r22 / root) * (in_either / root) > 1.0;
}

/* All the reflectors where it can, since blocks of fewer would round otherwise. */
static void by_dormqr(engine_call *call, const qr_problem *p, const matrix *b)
{
    matrix q = leading_columns(p->a);
    if (would_overflow_past_rank(p, b))
        q.cols = p->found.rank;
    note_best(call, lapack_apply_qt(q, p->tau, *b, call->work));
}

static void by_dtzrzf(engine_call *call, const matrix *r, double *tau)
{
    note_best(call, lapack_tzrzf(*r, tau, call->work));
}

static void by_dtrsm(engine_call *call, const matrix *r, const matrix *x)
{
    (void)call;
    lapack_solve_upper(*r, top_rows(*x, r->rows));
}

static void by_dormrz(engine_call *call, const matrix *r, const double *tau, const matrix *x)
{
    note_best(call, lapack_apply_zt(*r, tau, *x, call->work));
}

const engine slicot_lsq_lapack_engine = {.survey = survey_by_entries,
                                         .factor = factor,
                                         .apply_qt = by_dormqr,
                                         .factor_rz = by_dtzrzf,
                                         .back_substitute = by_dtrsm,
                                         .apply_zt = by_dormrz};
