/* MB02QY: the minimum-norm solution from MB03OD's factorization. */
#include "api/arguments.h"
#include "solver/minimum_norm.h"

LINK_ALL_FOUR_WITH(mb02qy);

static double mb02qy_min_work(matrix a, matrix b)
{
    return (double)larger(1, larger(a.cols, b.cols));
}

static integer check_mb02qy(matrix a, matrix b, integer rank, integer ldwork)
{
    if (a.rows < 0)
        return 1;
    if (a.cols < 0)
        return 2;
    if (b.cols < 0)
        return 3;
    if (rank < 0 || rank > smaller(a.rows, a.cols))
        return 4;
    if (a.stride < larger(1, a.rows))
        return 6;
    if (b.stride < 1 || (b.cols > 0 && b.stride < larger(a.rows, a.cols)))
        return 9;
    return is_too_little_work(ldwork, mb02qy_min_work(a, b)) ? 12 : 0;
}

/* Scales R and Q1' B, which is the start of B's m rows. False if R is zero. */
static bool scale_r_and_b(const triangular_problem *p, ptrdiff_t m, problem_scaling *s)
{
    const double largest = largest_entry(p->r, UPPER_PART);
    if (!is_ordinary(largest)) {
        if (largest == 0.0)
            return false;
        s->a = scaling_into_range(largest);
        rescale(p->r, UPPER_PART, s->a);
    }
    /* All rows decide B's scaling, but those past X keep their values. */
    s->b = right_sides_scaling(&(matrix){p->x.data, m, p->x.cols, p->x.stride});
    rescale(top_rows(p->x, p->r.rows), WHOLE_MATRIX, s->b);
    return true;
}

void mb02qy(const integer *m, const integer *n, const integer *nrhs, const integer *rank, double *a,
            const integer *lda, const integer *jpvt, double *b, const integer *ldb, double *tau,
            double *dwork, const integer *ldwork, integer *info)
{
    const matrix a_view = {a, *m, *n, *lda};
    const matrix b_view = {b, *m, *nrhs, *ldb};
    if (reject("MB02QY", check_mb02qy(a_view, b_view, *rank, *ldwork), info))
        return;

    problem_scaling s = {NO_SCALING, NO_SCALING};
    triangular_problem p = {.r = top_rows(a_view, *rank),
                            .tau = tau,
                            .jpvt = jpvt,
                            .x = top_rows(b_view, *n),
                            .y = NULL,
                            .scaling = &s,
                            .undoes_b_first = false};
    engine_call call = new_call(dwork, *ldwork);
    if (*ldwork == QUERY) { /* for any rank: a caller may ask before it knows the true one */
        call.best_work =
            slicot_lsq_query_triangular_problem(top_rows(a_view, smaller(*m, *n)), p.x);
    } else if (*n > 0 && *nrhs > 0 && (*rank == *n || scale_r_and_b(&p, *m, &s))) {
        run_on_engine(&call, FULL_QR, &p.r, slicot_lsq_solve_triangular_problem, &p);
    } else if (*n > 0 && *nrhs > 0) {
        set_zero(tau, *rank);
        clear_matrix(p.x);
    }
    dwork[0] = reported_work(call.best_work, mb02qy_min_work(a_view, b_view));
}
