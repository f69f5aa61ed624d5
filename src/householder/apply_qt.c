/* Q'B from the finished reflectors. */
#include "householder/catch_up.h"
#include "householder/factors.h"
#include "householder/reflector.h"

static void apply_in_scalar_loops(matrix q, const double *tau, matrix b)
{
    for (ptrdiff_t k = 0; k < q.cols; k++) {
        const matrix v = {entry(q, k + 1, k), 1, q.rows - k - 1, 1};
        for (ptrdiff_t j = 0; j < b.cols && tau[k] != 0.0; j++)
            reflect_in_scalar_loops(tau[k], v, entry(b, k, j), entry(b, k + 1, j), 1);
    }
}

OUT_OF_LINE void apply_on_kernels(const resources *with, matrix v, const double *tau, matrix b)
{
    reflectors q;
    set_reflectors(&q, v, tau, QR_REFLECTORS);
    const targets c = whole_columns(top_rows(b, v.rows));
    slicot_lsq_apply_reflectors(with, &q, v.cols, &c);
}

void slicot_lsq_apply_qt(const resources *with, const matrix *v, const double *tau, const matrix *b)
{
    matrix q = *v;
    while (q.cols > 0 && tau[q.cols - 1] == 0.0)
        q.cols--;
    if (q.cols == 0 || q.rows < LINE || q.rows * b->cols <= SMALL_MAX_ROWS || is_small(&q, b->cols))
        apply_in_scalar_loops(q, tau, *b);
    else
        apply_on_kernels(with, q, tau, *b);
}
