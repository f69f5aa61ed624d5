#include "qr/panel.h"

#include "householder/reflector.h"
#include "kernels/magnitudes.h"

/* dots = [V x]' x over the rows below the diagonal, where x is the panel's last column. */
static void find_dots(const block_reflector *h, matrix panel, double *dots)
{
    const matrix below = trailing(panel, panel.cols, 0);
    if (below.rows == 0)
        set_zero(dots, panel.cols);
    else if (below.cols == 1)
        dots[0] = kernels_of(h)->sum_squares(below.data, below.rows);
    else
        slicot_lsq_multiply(&h->room, &(product){.c = column_vector(dots, panel.cols),
                                                 .a = below,
                                                 .transpose_a = true,
                                                 .b = trailing(below, 0, panel.cols - 1)});
}

/* x = c - V T' d for the panel's last column c, where d = V'c. */
static void update_pivot(const block_reflector *h, matrix panel, double *d)
{
    const ptrdiff_t k = panel.cols - 1;
    double weights[MAX_ORDER];
    kernels_of(h)->multiply(
        &(product){.c = column_vector(weights, k), .a = t_lower_of(h), .b = column_vector(d, k)});
    slicot_lsq_multiply(&h->room, &(product){.c = trailing(panel, 0, k),
                                             .mode = PRODUCT_SUBTRACT,
                                             .a = block(panel, 0, 0, panel.rows, k),
                                             .b = column_vector(weights, k)});
}

/* Turns the panel's last column into a reflector, and adds that to h. */
static void add_reflector(resources *with, block_reflector *h, matrix panel, const reflector *r,
                          double *dots)
{
    const ptrdiff_t k = panel.cols - 1;
    const matrix below = column_vector(entry(panel, k + 1, k), panel.rows - k - 1);
    apply_prescale(with->kernels, r, below);
    /* The dot products of a tiny column may have underflowed. */
    if (r->prescale != 1.0)
        find_dots(h, panel, dots);
    slicot_lsq_scale(with, below.data, below.rows, r->factor);
    *entry(panel, k, k) = r->beta;
    slicot_lsq_stash_triangle(h, panel, k);
    /* V'v = V(k, :)' + factor V'x */
    for (ptrdiff_t j = 0; j < k; j++)
        dots[j] = *entry(panel, k, j) + r->factor * dots[j];
    slicot_lsq_extend_t(h, k, dots, r->tau);
    h->v = panel;
}

/* Swaps in column pivot of the block's trailing matrix c, and offers it. d is V'c for it. */
static void take_pivot(qr_state *qr, block_reflector *h, matrix c, ptrdiff_t pivot, double *d)
{
    const ptrdiff_t k = h->v.cols;
    swap_columns(qr, qr->done, qr->done - k + pivot);
    /* The panel ends at its last nonzero row. */
    const matrix column = block(c, 0, k, c.rows, 1);
    const ptrdiff_t reach = slicot_lsq_reach(&column, larger(h->v.rows, k + 1));
    const matrix panel = block(c, 0, 0, reach, k + 1);
    double dots[MAX_ORDER];
    if (k > 0)
        update_pivot(h, panel, d);
    find_dots(h, panel, dots);
    const reflector r =
        plan_reflector(column.data[k], column_vector(column.data + k + 1, reach - k - 1), dots[k]);
    if (!take_column(qr, entry(qr->a, 0, qr->done), r.beta))
        return;
    qr->tau[qr->done - 1] = r.tau;
    add_reflector(qr->with, h, panel, &r, dots);
}

/* The fall rule bounds the rows' errors for an initial column as for a pivot. Where LAPACK would
 * take blocks too, a small column may also join one while it and the largest keep half their size:
 * that has no such bound, but ends a block at most of the falls that would cost digits. */
static ptrdiff_t next_pivot(const qr_state *qr, const lazy_norms *lazy, double largest)
{
    const ptrdiff_t k = lazy->h->v.cols;
    if (qr->done >= qr->initial)
        return slicot_lsq_largest_column(lazy, largest);
    const double own = slicot_lsq_refresh(lazy, k);
    const double weaker = FALL_LIMIT * FALL_LIMIT / 4.0;
    const bool goes_on =
        !falls_too_far(largest, own) ||
        (qr->initial > UNBLOCKED_MAX_REFLECTORS && !falls_too_far(weaker * lazy->squares[k], own) &&
         slicot_lsq_largest_column(lazy, weaker * largest) != NO_PIVOT);
    return goes_on ? k : NO_PIVOT;
}

bool slicot_lsq_factor_panel(qr_state *qr, block_reflector *h, lazy_norms *lazy, ptrdiff_t width)
{
    const matrix c = trailing_matrix(qr);
    const double *const squares = qr->squares + qr->done;
    const ptrdiff_t largest = kernels_of(h)->first_largest(squares, c.cols);
    if (squares[largest] <= SQUARES_LOW)
        return false;
    const double largest_squares = squares[largest];
    h->v = block(c, 0, 0, 0, 0);
    take_pivot(qr, h, c, qr->done < qr->initial ? 0 : largest, NULL);
    /* A reflector of one row is the identity, and leaves nothing to put off. */
    if (is_finished(qr) || width == 1 || h->v.rows == 1)
        return true;

    slicot_lsq_start_lazy_norms(lazy, h, c, squares);
    for (ptrdiff_t pivot = 0; !is_finished(qr) && h->v.cols < width;) {
        slicot_lsq_note_reflector(lazy, pivot);
        pivot = next_pivot(qr, lazy, largest_squares);
        if (pivot == NO_PIVOT)
            break;
        take_pivot(qr, h, c, pivot, entry(lazy->dots, 0, pivot));
    }
    return true;
}
