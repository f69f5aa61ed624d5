#include "solver/minimum_norm.h"

#include "solver/permutation.h"
#include "solver/rz.h"

#include <math.h>

static double factor_rz(const triangular_problem *p)
{
    if (p->scratch == NULL)
        return lapack_tzrzf(p->r, p->tau, p->work);
    slicot_lsq_factor_rz(p->kernels, p->scratch, &p->r, p->tau);
    return 0.0;
}

static double apply_zt(const triangular_problem *p)
{
    if (p->scratch == NULL)
        return lapack_apply_zt(p->r, p->tau, p->x, p->work);
    slicot_lsq_apply_zt(p->kernels, p->scratch, &p->r, p->tau, &p->x);
    return 0.0;
}

/* x(:rank, :) = inv(T11) x(:rank, :) */
static void back_substitute(const triangular_problem *p)
{
    if (p->scratch == NULL) {
        lapack_solve_upper(p->r, top_rows(p->x, p->r.rows));
        return;
    }
    for (ptrdiff_t end = p->r.rows; end > 0;) {
        const ptrdiff_t first = (end - 1) / BLOCK_WIDTH * BLOCK_WIDTH;
        const matrix diagonal = block(p->r, first, first, end - first, end - first);
        const matrix unknowns = block(p->x, first, 0, end - first, p->x.cols);
        p->kernels->solve_upper(&diagonal, &unknowns);
        if (first > 0) {
            const pack_buffer pack = {p->scratch->stack, STACK_WORDS};
            p->kernels->multiply(&(product){.c = top_rows(p->x, first),
                                            .mode = PRODUCT_SUBTRACT,
                                            .a = block(p->r, 0, first, first, end - first),
                                            .b = unknowns,
                                            .pack = pack});
        }
        end = first;
    }
}

static void set_free_elements(const triangular_problem *p)
{
    const matrix free_rows = trailing(p->x, p->r.rows, 0);
    for (ptrdiff_t j = 0; j < free_rows.cols; j++)
        for (ptrdiff_t i = 0; i < free_rows.rows; i++)
            *entry(free_rows, i, j) = p->y != NULL ? p->y[i + j * free_rows.rows] : 0.0;
}

/* (a A) X = b B is solved by X b / a. */
static inline void unscale_solution(const triangular_problem *p, ptrdiff_t rows)
{
    if (!is_scaled(p->a_scaling) && !is_scaled(p->b_scaling))
        return;
    const scaling undo_b = inverse(p->b_scaling);
    rescale(top_rows(p->x, rows), WHOLE_MATRIX, p->undoes_b_first ? undo_b : p->a_scaling);
    rescale(top_rows(p->x, rows), WHOLE_MATRIX, p->undoes_b_first ? p->a_scaling : undo_b);
}

double slicot_lsq_solve_triangular_problem(const triangular_problem *p)
{
    const ptrdiff_t rank = p->r.rows;
    const bool has_z = rank > 0 && rank < p->r.cols;
    double best = has_z ? factor_rz(p) : 0.0;

    if (p->x.rows > 0 && p->x.cols > 0) {
        if (rank > 0)
            back_substitute(p);
        /* Y is in X's own units, and scaling it could overflow: unscale before it joins. */
        if (p->y != NULL)
            unscale_solution(p, rank);
        set_free_elements(p);
        if (has_z)
            best = fmax(best, apply_zt(p));
        if (p->y == NULL)
            unscale_solution(p, p->x.rows);
        permute_rows(p->jpvt, p->x, p->work.data);
    }
    rescale(block(p->r, 0, 0, rank, rank), UPPER_PART, inverse(p->a_scaling));
    return best;
}

double slicot_lsq_query_triangular_problem(matrix r, matrix x)
{
    r.rows = smaller(r.rows, r.cols - 1);
    if (r.rows <= 0)
        return 0.0;
    const double for_rz = lapack_tzrzf(r, NULL, WORKSPACE_QUERY);
    return x.cols > 0 ? fmax(for_rz, lapack_apply_zt(r, NULL, x, WORKSPACE_QUERY)) : for_rz;
}
