/* The LAPACK engine's QR that stops at the rank: the textbook's steps, with the norm downdating of
 * LAPACK Working Note 176. Each call and each rounding here decides bits of the result. */
#include "engines/lapack_truncated_qr.h"

#include "qr/permutation.h"

/* Two numbers for each column that is not done. */
typedef struct {
    double *partial;
    double *exact; /* the partial norm when last computed, not downdated */
} column_norms;

static void compute_norm(const column_norms *norms, matrix a, ptrdiff_t row, ptrdiff_t j)
{
    norms->partial[j] = norms->exact[j] = lapack_norm(block(a, row, j, a.rows - row, 1));
}

/* norm^2 = norm^2 - R(k, j)^2, unless that would leave too few digits. */
static void downdate_norms(const column_norms *norms, matrix a, ptrdiff_t k)
{
    for (ptrdiff_t j = k + 1; j < a.cols; j++) {
        while (j + 1 < a.cols && magnitude_bits(norms->partial[j]) == 0) /* as in [I 0] */
            j++;
        const double norm = norms->partial[j];
        if (norm == 0.0 || (*entry(a, k, j) == 0.0 && norm == norms->exact[j]))
            continue;
        const double part = fabs(*entry(a, k, j)) / norm;
        const double rest = greater((1.0 + part) * (1.0 - part), 0.0);
        const double wear = norm / norms->exact[j];
        if (rest * (wear * wear) <= DOWNDATE_LIMIT)
            compute_norm(norms, a, k + 1, j);
        else
            norms->partial[j] = norm * sqrt(rest);
    }
}

static void swap_in_pivot(const qr_problem *p, const column_norms *norms, ptrdiff_t k)
{
    const ptrdiff_t pivot = k + lapack_index_of_largest(norms->partial + k, p->a.cols - k);
    if (pivot == k)
        return;
    lapack_swap(entry(p->a, 0, k), entry(p->a, 0, pivot), p->a.rows);
    swap_labels(p->jpvt, k, pivot);
    swap_numbers(norms->partial, k, pivot);
    swap_numbers(norms->exact, k, pivot);
}

/* Undoes DLARFG, to rounding: x = (alpha - beta) v = -beta tau v. */
static void restore_column(matrix column, double alpha, double tau)
{
    if (column.rows > 1)
        lapack_scale(trailing(column, 1, 0), -(*column.data * tau));
    *column.data = alpha;
}

void slicot_lsq_truncated_qr_by_lapack(qr_problem *p, double *work)
{
    const matrix a = p->a;
    const ptrdiff_t steps = smaller(a.rows, a.cols);
    const column_norms norms = {work, work + a.cols};
    /* Its two vectors grow over the norms of the columns that are done. */
    rank_estimator estimator;
    start_estimator(&estimator, &p->test, &p->found, SUMS_BY_DLAIC1, work, a.cols);
    set_identity(p->jpvt, a.cols);
    for (ptrdiff_t j = 0; j < a.cols; j++)
        compute_norm(&norms, a, 0, j);

    for (ptrdiff_t k = 0; k < steps; k++) {
        swap_in_pivot(p, &norms, k);
        const matrix column = block(a, k, k, a.rows - k, 1);
        const double alpha = *column.data;
        /* H = I - tau v v', with H x = (beta, 0, ..., 0)' */
        const double tau = column.rows > 1 ? lapack_make_reflector(column) : 0.0;
        if (!accept_column(&estimator, entry(a, 0, k), *column.data)) {
            if (k > 0 || *column.data != 0.0) /* a zero matrix keeps its signs */
                restore_column(column, alpha, tau);
            p->tau[k] = 0.0;
            return;
        }
        p->tau[k] = tau;
        /* C = H C */
        if (k + 1 < a.cols)
            lapack_apply_reflector(column, tau, trailing(a, k, k + 1), work + 2 * a.cols);
        if (k + 1 < steps)
            downdate_norms(&norms, a, k);
    }
}
