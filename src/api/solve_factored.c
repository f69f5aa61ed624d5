/* slicot_lsq_solve_factored: new right-hand sides for the factors that MB02QD returned. */
#include "api/arguments.h"
#include "solver/factored.h"

static bool has_legal_entries(const integer *jpvt, ptrdiff_t count)
{
    for (ptrdiff_t j = 0; j < count; j++)
        if (jpvt == NULL || jpvt[j] < 1 || jpvt[j] > count)
            return false;
    return true;
}

static int check_factored(const factored_problem *p, const double *dwork)
{
    const matrix a = p->a;
    const int position = check_sizes_and_a(&a, p->b.cols);
    if (position != 0)
        return position;
    if (!has_legal_entries(p->jpvt, a.cols))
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
