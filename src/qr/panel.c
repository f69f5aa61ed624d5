/* A block's reflectors, one pivot at a time. */
#include "householder/reflector.h"
#include "kernels/magnitudes.h"
#include "qr/steps.h"

_Static_assert(MEDIUM_BLOCK > (int)LINE && MEDIUM_BLOCK <= (int)MAX_SUMS,
               "it is wider than any narrow block, and a pivot's pass makes a sum for each column");

/* The pivot c on its way into the last column of the panel [V x]. */
typedef struct {
    const kernel_table *kernels;
    matrix panel;
    double *c;
    double weights[MAX_SUMS];
    double factor;
} pivot_pass;

/* The passes go over the rows below the diagonal. */
static inline void update_below(const void *job, ptrdiff_t first, ptrdiff_t end, double *dots)
{
    const pivot_pass *const p = job;
    const matrix rows = block(p->panel, p->panel.cols + first, 0, end - first, p->panel.cols);
    p->kernels->update_pivot(&rows, p->c + p->panel.cols + first, p->weights, dots);
}

static inline void scale_below(const void *job, ptrdiff_t first, ptrdiff_t end, double *no_sums)
{
    (void)no_sums;
    const pivot_pass *const p = job;
    p->kernels->scale(entry(p->panel, p->panel.cols + first, p->panel.cols - 1), end - first,
                      p->factor);
}

/* Swaps in column pivot of the block's trailing matrix c, and offers it. d is V'c for it. If it is
 * taken, its reflector joins h. */
static void take_pivot(qr_state *qr, block_reflector *h, matrix c, ptrdiff_t pivot, double *d)
{
    const ptrdiff_t k = h->v.cols;
    const ptrdiff_t top = qr->done - k;
    /* The panel ends at its last nonzero row. */
    const matrix column = block(c, 0, pivot, c.rows, 1);
    const ptrdiff_t reach = slicot_lsq_reach(&column, larger(h->v.rows, k + 1));
    pivot_pass p = {kernels_of(h), block(c, 0, 0, reach, k + 1), column.data, {0.0}, 1.0};
    double *const diagonal = entry(c, k, k);
    const matrix below = column_vector(diagonal + 1, reach - k - 1);
    const row_pass update = {update_below, &p, below.rows, k + 4, k + 1, true};
    double dots[MAX_SUMS];
    swap_in(qr, top + pivot, top, top + reach);

    /* w = T' V'c */
    if (k > 0)
        p.kernels->multiply(&(product){
            .c = column_vector(p.weights, k), .a = t_lower_of(h), .b = column_vector(d, k)});
    /* x = c - V w, down to the diagonal and then below it, where dots = [V x]' x */
    p.kernels->update_pivot(&(matrix){c.data, k + 1, k + 1, c.stride}, p.c, p.weights, dots);
    pass_down(qr->with->team, &update, dots);
    /* H x = (R(:k, k), beta, 0, ..., 0)' */
    const reflector r = plan_reflector(*diagonal, below, dots[k]);
    if (!take_column(qr, entry(qr->a, 0, qr->done), r.beta))
        return;
    qr->tau[top + k] = r.tau;
    if (r.prescale != 1.0) { /* the dot products of a tiny column may have underflowed */
        apply_prescale(p.kernels, &r, below);
        p.c = entry(c, 0, k);
        set_zero(p.weights, k);
        pass_down(qr->with->team, &update, dots);
    }
    /* v = factor x */
    p.factor = r.factor;
    pass_down(qr->with->team, &(row_pass){scale_below, &p, below.rows, 2, 0, false}, NULL);
    *diagonal = r.beta;
    slicot_lsq_stash_triangle(h, p.panel, k);
    /* V'v = V(k, :)' + factor V'x, and T(:k, k) = -tau T V'v */
    for (ptrdiff_t j = 0; j < k; j++)
        dots[j] = *entry(c, k, j) + r.factor * dots[j];
    slicot_lsq_extend_t(h, k, dots, r.tau);
    h->v = p.panel;
}

/* The fall rule bounds the rows' errors for an initial column as for a pivot. Where LAPACK would
 * take blocks too, a small column may also join one while it and the largest keep half their size:
 * that has no such bound, but ends a block at most of the falls that would cost digits. */
static ptrdiff_t next_pivot(const qr_state *qr, const lazy_norms *lazy, double old_squares)
{
    const ptrdiff_t k = lazy->h->v.cols;
    if (qr->done >= qr->initial)
        return slicot_lsq_search_pivot(lazy, old_squares);
    const double own = slicot_lsq_refresh(lazy, k);
    /* Old squares times this pass the fall rule only after a fall of 2 at most. */
    const double stricter = FALL_LIMIT * FALL_LIMIT / 4.0;
    const bool goes_on = !falls_too_far(old_squares, own) ||
                         (qr->initial > UNBLOCKED_MAX_REFLECTORS &&
                          !falls_too_far(stricter * lazy->squares[k], own) &&
                          slicot_lsq_search_pivot(lazy, stricter * old_squares) != NO_PIVOT);
    return goes_on ? k : NO_PIVOT;
}

bool slicot_lsq_factor_panel(qr_state *qr, block_reflector *h, lazy_norms *lazy, ptrdiff_t width)
{
    const matrix c = trailing_matrix(qr);
    const double *const squares = qr->squares + qr->done;
    const ptrdiff_t first_pivot = kernels_of(h)->index_of_largest(squares, c.cols);
    const double old_squares = squares[first_pivot];
    if (old_squares <= SQUARES_LOW)
        return false;
    h->v = block(c, 0, 0, 0, 0);
    take_pivot(qr, h, c, qr->done < qr->initial ? 0 : first_pivot, NULL);
    /* A reflector of one row is the identity, and leaves nothing to put off. */
    if (is_finished(qr) || width == 1 || h->v.rows == 1)
        return true;

    slicot_lsq_start_lazy_norms(lazy, h, c, squares);
    for (ptrdiff_t pivot = 0; !is_finished(qr) && h->v.cols < width;) {
        slicot_lsq_note_reflector(lazy, pivot);
        pivot = next_pivot(qr, lazy, old_squares);
        if (pivot == NO_PIVOT)
            break;
        take_pivot(qr, h, c, pivot, entry(lazy->dots, 0, pivot));
    }
    return true;
}
