/* Who computes. The caller's arguments say what is computed; an engine is picked once, at the entry
 * point, and nothing after that asks which it is. */
#ifndef SLICOT_LSQ_ENGINE_H
#define SLICOT_LSQ_ENGINE_H

#include "kernels/magnitudes.h"
#include "qr/rank_estimator.h"
#include "runtime/settings.h"
#include "threads/shared_kernels.h"

/* A P = Q R, and its rank. */
typedef struct {
    rank_test test;
    matrix a; /* not empty */
    integer *jpvt;
    double *tau;
    workspace work; /* 3 a.cols - 1 words or more, and two more for a full QR */
    bool is_surveyed;
    /* From the survey. */
    ptrdiff_t reach;    /* a is zero from this row on */
    bool has_squares;   /* of a's columns, in range, at the start of work */
    double entry_bound; /* a's largest magnitude or, with has_squares, its largest norm */
    /* From the factorization. */
    ptrdiff_t initial;
    rank_estimate found;
    double best_work; /* the size of work that it would have liked, or 0 */
} qr_problem;

/* jpvt, tau and work are yet to be set. The problem is filled where it stays, because a copy of
 * what was just stored would wait longer than a tiny call takes. */
static inline void pose_qr(qr_problem *p, qr_kind kind, double rcond, double svlmax, double *a,
                           integer m, integer n, integer lda)
{
    p->test = (rank_test){kind, rcond, svlmax, .needs_sval = true};
    p->a = (matrix){a, m, n, lda};
    p->is_surveyed = false;
    p->best_work = 0.0;
}

typedef struct {
    /* One pass over A, which factor makes itself if it needs to, and one over B. True only if B
     * needs no scaling. */
    bool (*survey)(resources *with, qr_problem *p, const matrix *b);
    void (*factor)(resources *with, qr_problem *p);
    /* b = Q' b, once p is factored. If a is not tall, only the rows up to the rank are needed. */
    void (*apply_qt)(resources *with, const qr_problem *p, const matrix *b);
    /* [R11 R12] = [T11 0] Z, for 0 < r.rows < r.cols. */
    void (*factor_rz)(resources *with, const matrix *r, double *tau);
    /* x(:r.rows, :) = inv(T11) x(:r.rows, :), with T11 at the start of r. */
    void (*back_substitute)(resources *with, const matrix *r, const matrix *x);
    /* x = Z' x */
    void (*apply_zt)(resources *with, const matrix *r, const double *tau, const matrix *x);
} engine;

/* SLICOT's calls of LAPACK, and so its bits. */
extern const engine slicot_lsq_lapack_engine;
/* The library's own loops. */
extern const engine slicot_lsq_tuned_engine;

/* The survey in scalar loops. */
static inline bool survey_by_entries(resources *with, qr_problem *p, const matrix *b)
{
    (void)with;
    p->is_surveyed = true;
    p->entry_bound = largest_entry(p->a, WHOLE_MATRIX);
    return is_ordinary(largest_entry(*b, WHOLE_MATRIX));
}

/* What an entry point does once it has checked its arguments. */
typedef void engine_job(const engine *by, resources *with, void *problem);

static inline void factor_only(const engine *by, resources *with, void *problem)
{
    by->factor(with, problem);
}

void slicot_lsq_run_tuned(const matrix *a, engine_job *job, void *problem);

static inline bool is_for_lapack(qr_kind kind)
{
    const engine_setting setting = chosen_setting();
    return setting == SETTING_lapack || (setting == SETTING_default && kind == FULL_QR);
}

/* Who computes, and with what, follows from the kind of QR and from A alone. */
static inline void run_on_engine(qr_kind kind, const matrix *a, engine_job *job, void *problem)
{
    if (is_for_lapack(kind))
        job(&slicot_lsq_lapack_engine, &(resources){0}, problem);
    else
        slicot_lsq_run_tuned(a, job, problem);
}

#endif
