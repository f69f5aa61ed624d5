/* The RZ step on the vector kernels. Rows of R12 are copied to scratch as columns. */
#include "householder/catch_up.h"
#include "householder/factors.h"
#include "householder/reflector.h"
#include "kernels/magnitudes.h"

typedef struct {
    ptrdiff_t length; /* of R12's rows */
    ptrdiff_t most;   /* rows that meet the panel, its own too */
    matrix panel;     /* rows that are reflectors, or become them */
    matrix others;
} rz_space;

static inline void lay_out_rz(void *arrays, arena *memory, ptrdiff_t width)
{
    rz_space *const rz = arrays;
    rz->panel = arena_matrix(memory, rz->length, width);
    rz->others = arena_matrix(memory, rz->length, rz->most > width ? (width + 2) / 3 : 0);
}

static matrix copy_rows(const kernel_table *kernels, matrix r12, span rows, matrix room)
{
    const matrix copy = block(room, 0, 0, r12.cols, rows.end - rows.first);
    kernels->transpose(&(matrix){entry(r12, rows.first, 0), copy.cols, r12.cols, r12.stride},
                       &copy);
    return copy;
}

static void return_rows(const kernel_table *kernels, matrix copy, matrix r12, ptrdiff_t first)
{
    kernels->transpose(&copy, &(matrix){entry(r12, first, 0), copy.cols, r12.cols, r12.stride});
}

/* Rows of R from row on, whose part in R12 is the copy, and whose heads start in column col. */
static targets rows_as_targets(matrix r, ptrdiff_t row, ptrdiff_t col, matrix copy)
{
    return (targets){copy, entry(r, row, col), r.stride, 1};
}

_Static_assert((int)RZ_ACTIVE_ROWS >= (int)LINE, "a whole group must fit");

/* Annihilates q's columns from the last to the first; triangle is their part of R11. A few at a
 * time catch up with the reflectors so far, and then make their own. */
static void annihilate_panel(const resources *with, reflectors *q, matrix triangle, double *tau)
{
    const kernel_table *const kernels = with->kernels;
    const matrix panel = q->v;
    const ptrdiff_t most =
        larger(smaller(NEAR_WORDS / panel.rows, RZ_ACTIVE_ROWS) & -kernels->group, kernels->group);
    for (ptrdiff_t end = panel.cols; end > 0; end -= most) {
        const ptrdiff_t first = larger(end - most, 0);
        double weights[RZ_ACTIVE_ROWS];
        set_zero(weights, end - first);
        const targets active =
            rows_as_targets(triangle, first, 0, block(panel, 0, first, panel.rows, end - first));
        slicot_lsq_apply_reflectors(with, q, panel.cols - end, &active);
        *span_of(q, panel.cols - end - 1) = NO_ROWS;
        for (ptrdiff_t k = end - 1; k >= first; k--) {
            const ptrdiff_t r = panel.cols - 1 - k;
            const matrix z = column_vector(entry(panel, 0, k), panel.rows);
            const span owed = *span_of(q, r - 1);
            if (!is_empty(owed))
                shared_pass(kernels, with->team, &(column_set){z, NULL, weights + (k - first)},
                            &(pass){.u = entry(panel, 0, k + 1)}, owed, NULL);
            tau[k] = make_reflector(kernels, entry(triangle, k, k), z);
            *span_of(q, r) = tau[k] == 0.0 ? NO_ROWS : nonzero_span(z.data, (span){0, z.rows});
            slicot_lsq_catch_up(
                &(catch_up){with, q, r, r + 1, active, NULL, k - first, .weights = weights});
        }
    }
}

static bool factor_by_panels(resources *with, const matrix *r, double *tau)
{
    const matrix r12 = trailing(*r, 0, r->rows);
    rz_space rz = {.length = r12.cols, .most = r->rows};
    const ptrdiff_t fitting = with->scratch.capacity / (rz.length + 3 * (ptrdiff_t)LINE);
    const ptrdiff_t width = r->rows <= fitting ? r->rows : larger(fitting * 3 / 4, 1);
    if (!scratch_acquire(&with->scratch, lay_out_rz, &rz, smaller(RZ_PANEL_ROWS, width), 1))
        return false;
    for (ptrdiff_t end = r->rows; end > 0; end -= rz.panel.cols) {
        const span rows = {larger(end - rz.panel.cols, 0), end};
        /* Rows that are zero need no reflector. */
        if (slicot_lsq_reach(
                &(matrix){entry(r12, rows.first, 0), end - rows.first, r12.cols, r12.stride}, 0) ==
            0) {
            set_zero(tau + rows.first, end - rows.first);
            continue;
        }
        reflectors q;
        set_reflectors(&q, copy_rows(with->kernels, r12, rows, rz.panel), tau + rows.first,
                       REVERSED_RZ_REFLECTORS);
        annihilate_panel(with, &q, trailing(*r, rows.first, rows.first), tau + rows.first);
        return_rows(with->kernels, q.v, r12, rows.first);
        for (ptrdiff_t top = 0; top < rows.first; top += rz.others.cols) {
            const span above = {top, smaller(top + rz.others.cols, rows.first)};
            const targets c = rows_as_targets(*r, top, rows.first,
                                              copy_rows(with->kernels, r12, above, rz.others));
            slicot_lsq_apply_reflectors(with, &q, q.v.cols, &c);
            return_rows(with->kernels, c.body, r12, top);
        }
    }
    scratch_release(&with->scratch);
    return true;
}

static bool apply_by_panels(resources *with, const matrix *r, const double *tau, const matrix *x)
{
    const matrix r12 = trailing(*r, 0, r->rows);
    rz_space rz = {.length = r12.cols, .most = 0};
    if (!scratch_acquire(&with->scratch, lay_out_rz, &rz, smaller(WINDOW, r->rows), 1))
        return false;
    for (ptrdiff_t first = 0; first < r->rows; first += rz.panel.cols) {
        const span rows = {first, smaller(first + rz.panel.cols, r->rows)};
        if (slicot_lsq_are_zero(tau + first, rows.end - first))
            continue;
        reflectors q;
        set_reflectors(&q, copy_rows(with->kernels, r12, rows, rz.panel), tau + first,
                       RZ_REFLECTORS);
        const targets c = {trailing(*x, r->rows, 0), entry(*x, first, 0), 1, x->stride};
        slicot_lsq_apply_reflectors(with, &q, q.v.cols, &c);
    }
    scratch_release(&with->scratch);
    return true;
}

/* Scalar loops win while they have little to do for each reflector. */
static bool is_worth_vectors(const matrix *r, ptrdiff_t count)
{
    return (r->cols - r->rows) * larger(count, 1) > RZ_SCALAR_WORK;
}

void slicot_lsq_factor_rz(resources *with, const matrix *r, double *tau)
{
    if (!is_worth_vectors(r, r->rows / 2) || !factor_by_panels(with, r, tau))
        slicot_lsq_factor_rz_in_scalar_loops(r, tau);
}

void slicot_lsq_apply_zt(resources *with, const matrix *r, const double *tau, const matrix *x)
{
    if (!is_worth_vectors(r, x->cols) || !apply_by_panels(with, r, tau, x))
        slicot_lsq_apply_zt_in_scalar_loops(r, tau, x);
}
