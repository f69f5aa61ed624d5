/* Who computes. The caller's arguments say what is computed; an engine is picked once, at the entry
 * point, and nothing after that asks which it is. */
#ifndef SLICOT_LSQ_ENGINE_H
#define SLICOT_LSQ_ENGINE_H

#include "lapack/lapack.h"
#include "qr/rank_estimator.h"
#include "runtime/settings.h"
#include "runtime/team.h"

/* A P = Q R, its rank, and Q' B. */
typedef struct {
    rank_test test;
    matrix a; /* not empty */
    matrix b; /* may have no columns */
    integer *jpvt;
    double *tau;
    workspace work; /* 3 a.cols - 1 words or more, and two more for a full QR */
    /* From the survey, which leaves the columns' squares at the start of work. */
    ptrdiff_t surveyed_rows; /* 0 before it; a is zero below them */
    double largest_squares;
} qr_problem;

typedef struct engine engine;

/* An engine at work on one call. */
typedef struct {
    const engine *engine;
    const kernel_table *kernels;
    ptrdiff_t problem_words; /* of A and B, which limit the scratch */
    team helpers;
} engine_run;

/* A function that takes a workspace returns the size that it would have liked, or 0. */
struct engine {
    /* One pass over A, which factor makes itself if it needs to. */
    void (*survey)(engine_run *run, qr_problem *p);
    double (*factor)(engine_run *run, qr_problem *p, rank_estimate *found);
    /* Reads only r's upper triangle; work has twice as many words as r's diagonal. */
    rank_estimate (*rank_of_triangle)(engine_run *run, const matrix *r, rank_test test,
                                      double *work);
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

static inline engine_run start_engine(qr_kind kind, const matrix *a, ptrdiff_t nrhs)
{
    const bool is_tuned = kind == TRUNCATED_QR || slicot_lsq_is_all_tuned();
    return (engine_run){.engine = is_tuned ? &slicot_lsq_tuned_engine : &slicot_lsq_lapack_engine,
                        .kernels = slicot_lsq_kernels(),
                        .problem_words = a->rows * (a->cols + nrhs),
                        .helpers = new_team(a->rows * a->cols)};
}

static inline void stop_engine(engine_run *run)
{
    disband(&run->helpers);
}

#endif
