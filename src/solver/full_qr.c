#include "solver/full_qr.h"

#include "solver/permutation.h"

#include <math.h>

/* With initial columns, DGEQP3 (LAPACK 3.11) sizes its blocks as if the free columns' norms were
 * all it kept, and so may write up to two words per initial column past a small workspace. These
 * are its own two phases as separate calls: the same blocks and bits, within bounds. */
static double factor_in_two_phases(matrix a, ptrdiff_t initial, integer *jpvt, double *tau,
                                   workspace work)
{
    const matrix front = block(a, 0, 0, a.rows, initial);
    const matrix free_columns = trailing(a, 0, initial);
    integer *const free_order = jpvt + initial;
    put_initial_columns_first(jpvt, a.cols);
    lapack_permute_columns(a, jpvt);
    double best = lapack_geqrf(front, tau, work);
    best = fmax(best, lapack_apply_qt(front, tau, free_columns, work));

    memset(free_order, 0, (size_t)free_columns.cols * sizeof *free_order);
    best = fmax(best, lapack_geqp3(trailing(a, initial, initial), free_order, tau + initial, work));
    lapack_permute_columns(top_rows(free_columns, initial), free_order);

    /* The first phase's swaps, replayed, tell which column of A each free one was. */
    double *const labels = work.data;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        labels[j] = (double)(j + 1);
    for (ptrdiff_t j = 0; j < initial; j++)
        labels[jpvt[j] - 1] = labels[j];
    for (ptrdiff_t j = 0; j < free_columns.cols; j++)
        free_order[j] = (integer)labels[initial + free_order[j] - 1];
    return fmax(best, 3.0 * (double)a.cols + 1.0);
}

double slicot_lsq_full_qr(matrix a, integer *jpvt, double *tau, workspace work)
{
    if (a.rows == 0 || a.cols == 0) {
        put_initial_columns_first(jpvt, a.cols);
        return 1.0;
    }
    ptrdiff_t initial = 0;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        initial += jpvt[j] != 0;
    const bool has_two_phases = initial > 0 && initial < smaller(a.rows, a.cols);
    if (has_two_phases && (double)work.words < lapack_geqp3(a, jpvt, tau, WORKSPACE_QUERY))
        return factor_in_two_phases(a, initial, jpvt, tau, work);
    return lapack_geqp3(a, jpvt, tau, work);
}

rank_estimator slicot_lsq_rank_of_triangle(matrix r, rank_test test, double *work)
{
    const ptrdiff_t order = smaller(r.rows, r.cols);
    rank_estimator estimator;
    start_estimator(&estimator, test, slicot_lsq_kernels(), work, order);
    for (ptrdiff_t k = 0; k < order && !estimator.has_rejected; k++)
        slicot_lsq_accept_column(&estimator, entry(r, 0, k), *entry(r, k, k));
    return estimator;
}
