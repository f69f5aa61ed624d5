/* The RZ step on the vector kernels. Panels of rows are copied to scratch as columns. */
#include "householder/block_reflector.h"
#include "householder/factors.h"
#include "householder/reflector.h"
#include "kernels/magnitudes.h"

typedef struct {
    resources *with;
    ptrdiff_t length;  /* of R12's rows */
    ptrdiff_t targets; /* the vectors that a block is applied to, or 0 for no blocks */
    matrix panel;      /* some rows of R12, as columns */
    block_reflector block;
} rz_space;

static inline void lay_out_rz(void *arrays, arena *memory, ptrdiff_t width)
{
    rz_space *const rz = arrays;
    rz->panel = arena_matrix(memory, rz->length, width);
    if (rz->targets > 0)
        rz->block = slicot_lsq_lay_out_block(rz->with, memory, width, rz->length, rz->targets);
}

static bool get_rz_space(rz_space *rz, resources *with, const matrix *r, ptrdiff_t width,
                         ptrdiff_t least_width, ptrdiff_t targets)
{
    rz->with = with;
    rz->length = r->cols - r->rows;
    rz->targets = targets;
    return scratch_acquire(&with->scratch, lay_out_rz, rz, width, least_width);
}

static ptrdiff_t rz_block_width(const matrix *r)
{
    return smaller(r->rows >= RZ_WIDE_MIN_ROWS ? WIDE_BLOCK : MEDIUM_BLOCK, r->rows);
}

static ptrdiff_t panel_width(const matrix *r)
{
    const ptrdiff_t r12_words = spread_stride(r->cols - r->rows) * r->rows;
    return r12_words <= RZ_PANEL_WORDS ? r->rows : rz_block_width(r);
}

/* Annihilates the panel's columns from the last to the first; triangle is its part of R11. */
static void annihilate_panel(const kernel_table *kernels, matrix triangle, matrix panel,
                             double *tau)
{
    for (ptrdiff_t k = panel.cols - 1; k >= 0; k--) {
        double *const diagonal = entry(triangle, k, k);
        const matrix z = column_vector(entry(panel, 0, k), panel.rows);
        const reflector h = plan_for_column(kernels, *diagonal, z);
        store_reflector(kernels, &h, diagonal, z);
        tau[k] = h.tau;
        const matrix earlier = {panel.data, panel.rows, k, panel.stride};
        kernels->reflect(h.tau, z.data, entry(triangle, 0, k), 1, &earlier);
    }
}

static bool factor_by_panels(resources *with, const matrix *r, double *tau)
{
    const ptrdiff_t rank = r->rows;
    const ptrdiff_t length = r->cols - rank;
    rz_space rz;
    const bool is_one_panel = panel_width(r) == rank && get_rz_space(&rz, with, r, rank, rank, 0);
    if (!is_one_panel && !get_rz_space(&rz, with, r, rz_block_width(r), 1, rank))
        return false;

    for (ptrdiff_t end = rank; end > 0;) {
        const ptrdiff_t first = (end - 1) / rz.panel.cols * rz.panel.cols;
        const matrix rows = block(*r, first, rank, end - first, length);
        const matrix panel = block(rz.panel, 0, 0, length, rows.rows);
        /* Rows that are zero need no reflector. */
        if (slicot_lsq_reach(&rows, 0) == 0) {
            set_zero(tau + first, rows.rows);
            end = first;
            continue;
        }
        with->kernels->transpose(&rows, &panel);
        annihilate_panel(with->kernels, trailing(*r, first, first), panel, tau + first);
        with->kernels->transpose(&panel, &rows);
        if (first > 0) {
            slicot_lsq_form_block(&rz.block, panel, tau + first);
            slicot_lsq_apply_block_to_rows(&rz.block, block(*r, 0, first, first, panel.cols),
                                           block(*r, 0, rank, first, length));
        }
        end = first;
    }
    scratch_release(&with->scratch);
    return true;
}

static bool apply_by_panels(resources *with, const matrix *r, const double *tau, const matrix *x)
{
    const ptrdiff_t rank = r->rows;
    const bool blocked = may_take_blocks(rank, x->cols);
    rz_space rz;
    if (!get_rz_space(&rz, with, r, blocked ? rz_block_width(r) : panel_width(r), 1,
                      blocked ? x->cols : 0))
        return false;

    const matrix body = trailing(*x, rank, 0);
    for (ptrdiff_t first = 0; first < rank; first += rz.panel.cols) {
        const matrix rows = block(*r, first, rank, smaller(rz.panel.cols, rank - first), body.rows);
        const matrix panel = block(rz.panel, 0, 0, body.rows, rows.rows);
        const matrix heads = block(*x, first, 0, panel.cols, x->cols);
        if (slicot_lsq_are_zero(tau + first, rows.rows))
            continue;
        with->kernels->transpose(&rows, &panel);
        if (blocked) {
            slicot_lsq_form_block(&rz.block, panel, tau + first);
            slicot_lsq_apply_block(&rz.block, &(block_target){.heads = heads, .body = body});
        } else {
            /* As many columns at a time as stay in the nearest cache, and a few at least. */
            const ptrdiff_t step = round_up(NEAR_WORDS / body.rows + 1, REFLECT_COLS);
            for (ptrdiff_t j = 0; j < body.cols; j += step) {
                const matrix some = block(body, 0, j, body.rows, smaller(step, body.cols - j));
                for (ptrdiff_t k = 0; k < panel.cols; k++)
                    with->kernels->reflect(tau[first + k], entry(panel, 0, k), entry(heads, k, j),
                                           heads.stride, &some);
            }
        }
    }
    scratch_release(&with->scratch);
    return true;
}

/* Scalar loops win while they have little to do for each reflector. */
static bool is_worth_vectors(const matrix *r, ptrdiff_t targets)
{
    return (r->cols - r->rows) * larger(targets, 1) > RZ_SCALAR_WORK;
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
