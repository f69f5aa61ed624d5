/* Who computes. The caller's arguments say what is computed; an engine is picked once, at the entry
 * point, and nothing after that asks which it is. */
#ifndef SLICOT_LSQ_ENGINE_H
#define SLICOT_LSQ_ENGINE_H

#include "kernels/magnitudes.h"
#include "lapack/lapack.h"
#include "qr/rank_estimator.h"
#include "runtime/resources.h"
#include "runtime/settings.h"

/* One call of a routine, as every engine function sees it. */
typedef struct {
    const struct engine *by;
    resources *with;     /* the tuned engine's; null on LAPACK's */
    workspace work;      /* the part of DWORK that is free */
    ptrdiff_t set_aside; /* the words before that part */
    double best_work;    /* the LDWORK that LAPACK would have liked, or 0 */
} engine_call;

static inline engine_call new_call(double *dwork, ptrdiff_t words)
{
    return (engine_call){.work = {dwork, words}};
}

/* Takes so many words from the start of the free part, for the rest of the call. */
static inline double *set_aside(engine_call *call, ptrdiff_t words)
{
    double *const taken = call->work.data;
    call->work = workspace_after(call->work, words);
    call->set_aside += words;
    return taken;
}

/* A P = Q R, and its rank. */
typedef struct {
    rank_test test;
    matrix a; /* not empty */
    integer *jpvt;
    double *tau;
    bool is_surveyed;
    /* From the survey. */
    ptrdiff_t reach;    /* a is zero from this row on */
    bool has_squares;   /* of a's columns, in range, at the start of the call's work */
    double entry_bound; /* a's largest magnitude or, with has_squares, its largest norm */
    /* From the factorization. */
    rank_estimate found;
} qr_problem;

/* jpvt and tau are yet to be set. The problem is filled where it stays, because a copy of
 * what was just stored would wait longer than a tiny call takes. */
static inline void pose_qr(qr_problem *p, qr_kind kind, double rcond, double svlmax, double *a,
                           integer m, integer n, integer lda)
{
    p->test = (rank_test){kind, rcond, svlmax, .needs_sval = true};
    p->a = (matrix){a, m, n, lda};
    p->is_surveyed = false;
}

typedef struct engine {
    /* One pass over A, which factor makes itself if it needs to, and one over B. True only if B
     * needs no scaling. */
    bool (*survey)(engine_call *call, qr_problem *p, const matrix *b);
    /* Needs 3 a.cols - 1 words of work, and two more for a full QR. A truncated QR that rejects a
     * column ends tau with one zero: SLICOT's TB01UY has no room for more. */
    void (*factor)(engine_call *call, qr_problem *p);
    /* b = Q' b, once p is factored. If a is not tall, only the rows up to the rank are needed. */
    void (*apply_qt)(engine_call *call, const qr_problem *p, const matrix *b);
    /* [R11 R12] = [T11 0] Z, for 0 < r.rows < r.cols. */
    void (*factor_rz)(engine_call *call, const matrix *r, double *tau);
    /* x(:r.rows, :) = inv(T11) x(:r.rows, :), with T11 at the start of r. */
    void (*back_substitute)(engine_call *call, const matrix *r, const matrix *x);
    /* x = Z' x */
    void (*apply_zt)(engine_call *call, const matrix *r, const double *tau, const matrix *x);
} engine;

/* SLICOT's calls of LAPACK, and so its bits. */
extern const engine slicot_lsq_lapack_engine;
/* The library's own loops. */
extern const engine slicot_lsq_tuned_engine;

/* The survey in scalar loops. */
static inline bool survey_by_entries(engine_call *call, qr_problem *p, const matrix *b)
{
    (void)call;
    p->is_surveyed = true;
    p->entry_bound = largest_entry(p->a, WHOLE_MATRIX);
    return is_ordinary(largest_entry(*b, WHOLE_MATRIX));
}

/* What an entry point does once it has checked its arguments. */
typedef void engine_job(engine_call *call, void *problem);

static inline void factor_only(engine_call *call, void *problem)
{
    call->by->factor(call, problem);
}

void slicot_lsq_run_tuned(engine_call *call, const matrix *a, engine_job *job, void *problem);

static inline bool is_for_lapack(qr_kind kind)
{
    const engine_setting setting = chosen_setting();
    return setting == SETTING_lapack || (setting == SETTING_default && kind == FULL_QR);
}

/* Who computes, and with what, follows from the kind of QR and from A alone. */
static inline void run_on_engine(engine_call *call, qr_kind kind, const matrix *a, engine_job *job,
                                 void *problem)
{
    if (is_for_lapack(kind)) {
        call->by = &slicot_lsq_lapack_engine;
        job(call, problem);
    } else {
        slicot_lsq_run_tuned(call, a, job, problem);
    }
}

#endif
