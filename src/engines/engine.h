/* Who computes. The caller's arguments say what is computed; an engine is picked once, at the entry
 * point, and nothing after that asks which it is. */
#ifndef SLICOT_LSQ_ENGINE_H
#define SLICOT_LSQ_ENGINE_H

#include "kernels/magnitudes.h"
#include "lapack/lapack.h"
#include "qr/rank_estimator.h"
#include "runtime/settings.h"
#include "threads/team.h"

/* A P = Q R, its rank, and Q' B. */
typedef struct {
    rank_test test;
    matrix a; /* not empty */
    matrix b; /* may have no columns */
    integer *jpvt;
    double *tau;
    workspace work; /* 3 a.cols - 1 words or more, and two more for a full QR */
    bool is_surveyed;
    /* From the survey. */
    ptrdiff_t reach;    /* a is zero from this row on */
    bool has_squares;   /* of a's columns, in range, at the start of work */
    double largest;     /* a's largest entry in magnitude or, with has_squares, its largest norm */
    bool is_b_ordinary; /* true only if b needs no scaling */
    rank_estimate found;
} qr_problem;

/* With no right-hand sides; jpvt, tau and work are yet to be set. The problem is filled where it
 * stays, because a copy of what was just stored would wait longer than a tiny call takes. */
static inline void pose_qr(qr_problem *p, qr_kind kind, double rcond, double svlmax, double *a,
                           integer m, integer n, integer lda)
{
    p->test = (rank_test){kind, rcond, svlmax, .needs_sval = true};
    p->a = (matrix){a, m, n, lda};
    p->b = (matrix){NULL, m, 0, 0};
    p->is_surveyed = false;
}

typedef struct engine engine;

/* An engine at work on one call. */
typedef struct {
    const engine *engine;
    ptrdiff_t a_words; /* which limit the scratch on the heap */
    ptrdiff_t order;   /* decides the scratch on the stack */
    thread_team team;
} engine_run;

/* A function that takes a workspace returns the size that it would have liked, or 0. */
struct engine {
    /* One pass over A and B, which factor makes itself if it needs to. */
    void (*survey)(engine_run *run, qr_problem *p);
    double (*factor)(engine_run *run, qr_problem *p);
    /* Only the rank, from a's upper triangle; work has twice as many words as its diagonal. */
    void (*rank_of_triangle)(qr_problem *p);
    /* [R11 R12] = [T11 0] Z, for 0 < r.rows < r.cols. */
    double (*factor_rz)(engine_run *run, const matrix *r, double *tau, workspace work);
    /* x(:r.rows, :) = inv(T11) x(:r.rows, :), with T11 at the start of r. */
    void (*back_substitute)(engine_run *run, const matrix *r, const matrix *x);
    /* x = Z' x */
    double (*apply_zt)(engine_run *run, const matrix *r, const double *tau, const matrix *x,
                       workspace work);
};

/* SLICOT's calls of LAPACK, and so its bits. It has no truncated QR. */
extern const engine slicot_lsq_lapack_engine;
/* The library's own vector kernels. */
extern const engine slicot_lsq_tuned_engine;

/* The same results, from scalar loops. */
extern const engine slicot_lsq_small_engine;
/* The small engine's factors, with the tuned engine for many right-hand sides. */
extern const engine slicot_lsq_mixed_engine;

/* Who factors A follows from A alone. */
static inline void start_engine(engine_run *run, qr_kind kind, const matrix *a, ptrdiff_t nrhs)
{
    run->team.workers = NULL;
    if (kind == FULL_QR && !is_tuned_throughout())
        run->engine = &slicot_lsq_lapack_engine;
    else if (is_small(a, larger(nrhs, 1)))
        run->engine = &slicot_lsq_small_engine;
    else
        *run = (engine_run){.engine = is_small(a, 1) ? &slicot_lsq_mixed_engine
                                                     : &slicot_lsq_tuned_engine,
                            .a_words = a->rows * a->cols,
                            .order = larger(larger(a->rows, a->cols), 0),
                            .team = new_team(a->rows * a->cols, slicot_lsq_kernels()->lanes)};
}

/* The survey of an engine without kernels. */
static inline void survey_by_entries(engine_run *run, qr_problem *p)
{
    (void)run;
    p->is_surveyed = true;
    p->largest = largest_entry(p->a, WHOLE_MATRIX);
    p->is_b_ordinary = is_ordinary(largest_entry(p->b, WHOLE_MATRIX));
}

static inline void stop_engine(engine_run *run)
{
    disband(&run->team);
}

#endif
