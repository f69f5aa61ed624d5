#include "householder/factors.h"

typedef struct {
    const kernel_table *kernels;
    const matrix *r;
    const matrix *x;
} substitution_job;

static void substitute_columns(const void *argument, ptrdiff_t first, ptrdiff_t end)
{
    const substitution_job *const job = argument;
    const matrix x = block(*job->x, 0, first, job->r->rows, end - first);
    job->kernels->solve_upper(job->r, &x);
}

/* It divides, because the reciprocal of a tiny pivot may overflow. */
static void substitute_in_scalar_loops(const matrix *r, const matrix *x)
{
    const matrix t = *r;
    for (ptrdiff_t j = 0; j < x->cols; j++) {
        double *const unknowns = entry(*x, 0, j);
        double next = unknowns[t.rows - 1];
        for (ptrdiff_t k = t.rows - 1; k > 0; k--) {
            const double *const column = entry(t, 0, k);
            const double known = next / column[k];
            unknowns[k] = known;
            next = unknowns[k - 1] - column[k - 1] * known;
            for (ptrdiff_t i = k - 2; i >= 0; i--)
                unknowns[i] -= column[i] * known;
        }
        unknowns[0] = next / *t.data;
    }
}

OUT_OF_LINE void share_substitution(const resources *with, const matrix *r, const matrix *x)
{
    const substitution_job job = {with->kernels, r, x};
    share(with->team, &(shared_loop){substitute_columns, &job, x->cols, SUBSTITUTION_COLS,
                                     (int64_t)r->rows * r->rows * x->cols});
}

void slicot_lsq_back_substitute(const resources *with, const matrix *r, const matrix *x)
{
    if (is_small(&(matrix){r->data, r->rows, r->rows, r->stride}, x->cols))
        substitute_in_scalar_loops(r, x);
    else
        share_substitution(with, r, x);
}
