/* slicot_lsq_solve_factored: new right-hand sides for the factors that MB02QD returned. */
#include "api/arguments.h"
#include "solver/factored.h"
#include "solver/row_marks.h"

/* Apart, so that the marks have left the stack before the solve. */
OUT_OF_LINE bool is_long_jpvt_legal(const integer *jpvt, ptrdiff_t count)
{
    return is_long_permutation(jpvt, count);
}

static bool is_jpvt_legal(const integer *jpvt, ptrdiff_t count)
{
    if (jpvt == NULL)
        return count == 0;
    return count < MARKS_PER_WORD ? is_short_permutation(jpvt, count)
                                  : is_long_jpvt_legal(jpvt, count);
}

static int check_factored(const factored_problem *p, const double *dwork)
{
    const matrix a = p->a;
    const int position = check_sizes_and_a(&a, p->b.cols);
    if (position != 0)
        return position;
    if (!is_jpvt_legal(p->jpvt, a.cols))
        return 6;
    if (p->rank < 0 || p->rank > smaller(a.rows, a.cols))
        return 7;
    if (dwork == NULL && p->rank > 0)
        return 8;
    return check_b(&a, &p->b, 9);
}

int slicot_lsq_solve_factored(integer m, integer n, integer nrhs, const double *a, integer lda,
                              const integer *jpvt, integer rank, const double *dwork, double *b,
                              integer ldb, double *residuals)
{
    /* A view has no const; the steps that get this one only read it. */
    const union {
        const double *given;
        double *viewed;
    } factors = {a};
    factored_problem p = {.a = {factors.viewed, m, n, lda},
                          .jpvt = jpvt,
                          .rank = rank,
                          .b = {b, m, nrhs, ldb},
                          .residuals = residuals};
    const int position = check_factored(&p, dwork);
    if (position != 0)
        return -position;
    if (rank > 0) {
        p.q_tau = dwork + 1;
        p.z_tau = p.q_tau + smaller(m, n);
    }
    if (nrhs > 0)
        slicot_lsq_run_tuned(&(engine_call){0}, &p.a, slicot_lsq_solve_from_factors, &p);
    return SLICOT_LSQ_SUCCESS;
}
