#include "solver/minimum_norm.h"

#include "qr/permutation.h"

static void set_free_elements(const triangular_problem *p)
{
    const matrix free_rows = trailing(p->x, p->r.rows, 0);
    const size_t bytes = (size_t)free_rows.rows * sizeof(double);
    for (ptrdiff_t j = 0; j < free_rows.cols && bytes > 0; j++) {
        if (p->y != NULL)
            memcpy(entry(free_rows, 0, j), p->y + j * free_rows.rows, bytes);
        else
            memset(entry(free_rows, 0, j), 0, bytes);
    }
}

/* (a A) X = b B is solved by X b / a. */
static inline void unscale_solution(const triangular_problem *p, ptrdiff_t rows)
{
    if (!is_scaled(p->scaling->a) && !is_scaled(p->scaling->b))
        return;
    const scaling undo_b = inverse(p->scaling->b);
    rescale(top_rows(p->x, rows), WHOLE_MATRIX, p->undoes_b_first ? undo_b : p->scaling->a);
    rescale(top_rows(p->x, rows), WHOLE_MATRIX, p->undoes_b_first ? p->scaling->a : undo_b);
}

void slicot_lsq_solve_triangular_problem(engine_call *call, void *problem)
{
    triangular_problem *const p = problem;
    const ptrdiff_t rank = p->r.rows;
    const bool has_z = rank > 0 && rank < p->r.cols;
    if (has_z)
        call->by->factor_rz(call, &p->r, p->tau);

    if (p->x.rows > 0 && p->x.cols > 0) {
        if (rank > 0)
            call->by->back_substitute(call, &p->r, &p->x);
        /* Y is in X's own units, and scaling it could overflow: unscale before it joins. */
        if (p->y != NULL)
            unscale_solution(p, rank);
        set_free_elements(p);
        if (has_z)
            call->by->apply_zt(call, &p->r, p->tau, &p->x);
        if (p->y == NULL)
            unscale_solution(p, p->x.rows);
        permute_rows(p->jpvt, p->x, call->work.data);
    }
    rescale(block(p->r, 0, 0, rank, rank), UPPER_PART, inverse(p->scaling->a));
}

double slicot_lsq_query_triangular_problem(matrix r, matrix x)
{
    r.rows = smaller(r.rows, r.cols - 1);
    if (r.rows <= 0)
        return 0.0;
    const double for_rz = lapack_tzrzf(r, NULL, WORKSPACE_QUERY);
    return x.cols > 0 ? greater(for_rz, lapack_apply_zt(r, NULL, x, WORKSPACE_QUERY)) : for_rz;
}
