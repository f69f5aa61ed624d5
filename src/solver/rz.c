#include "solver/rz.h"

#include "solver/block_reflector.h"
#include "solver/reflector.h"

typedef struct {
    matrix panel; /* some rows of R12, as columns */
    block_reflector block;
} rz_space;

static void lay_out(rz_space *rz, const kernel_table *kernels, arena *memory, ptrdiff_t length,
                    ptrdiff_t width, ptrdiff_t targets)
{
    rz->panel = arena_matrix(memory, length, width);
    if (targets > 0)
        rz->block = slicot_lsq_lay_out_block(kernels, memory, width, length, targets);
}

/* Gets the widest panel from width down to least_width that scratch allows and, unless targets is
 * 0, room to apply it as a block to that many vectors. */
static bool acquire(rz_space *rz, const kernel_table *kernels, scratch *space, const matrix *r,
                    ptrdiff_t width, ptrdiff_t least_width, ptrdiff_t targets)
{
    for (; width >= least_width; width /= 2) {
        arena memory = {0};
        lay_out(rz, kernels, &memory, r->cols - r->rows, width, targets);
        memory = scratch_acquire(space, memory.used);
        if (memory.memory != NULL) {
            lay_out(rz, kernels, &memory, r->cols - r->rows, width, targets);
            return true;
        }
    }
    return false;
}

static ptrdiff_t panel_width(const matrix *r)
{
    const ptrdiff_t r12_words = (round_up(r->cols - r->rows, LINE) | LINE) * r->rows;
    return r12_words <= RZ_PANEL_WORDS ? r->rows : smaller(NARROW_WIDTH, r->rows);
}

/* Annihilates the panel's columns from the last to the first; triangle is its part of R11. */
static void factor_panel(const kernel_table *kernels, matrix triangle, matrix panel, double *tau)
{
    for (ptrdiff_t k = panel.cols - 1; k >= 0; k--) {
        double *const diagonal = entry(triangle, k, k);
        double *const z = entry(panel, 0, k);
        const reflector h =
            plan_reflector(*diagonal, z, panel.rows, kernels->sum_squares(z, panel.rows));
        store_reflector(kernels, &h, diagonal, z, panel.rows);
        tau[k] = h.tau;
        const matrix earlier = {panel.data, panel.rows, k, panel.stride};
        kernels->reflect(h.tau, z, entry(triangle, 0, k), 1, &earlier);
    }
}

bool slicot_lsq_factor_rz(const kernel_table *kernels, scratch *space, const matrix *r, double *tau)
{
    const ptrdiff_t rank = r->rows;
    const ptrdiff_t length = r->cols - rank;
    const ptrdiff_t width = panel_width(r);
    rz_space rz;
    const bool is_one_panel = width == rank && acquire(&rz, kernels, space, r, rank, rank, 0);
    if (!is_one_panel && !acquire(&rz, kernels, space, r, width, 1, rank))
        return false;

    for (ptrdiff_t end = rank; end > 0;) {
        const ptrdiff_t first = (end - 1) / rz.panel.cols * rz.panel.cols;
        const matrix rows = block(*r, first, rank, end - first, length);
        const matrix panel = block(rz.panel, 0, 0, length, rows.rows);
        kernels->transpose(&rows, &panel);
        factor_panel(kernels, trailing(*r, first, first), panel, tau + first);
        kernels->transpose(&panel, &rows);
        if (first > 0) {
            slicot_lsq_extend_block(&rz.block, panel, 0, tau + first);
            slicot_lsq_apply_block_to_rows(&rz.block, block(*r, 0, first, first, panel.cols),
                                           block(*r, 0, rank, first, length));
        }
        end = first;
    }
    scratch_release(space);
    return true;
}

bool slicot_lsq_apply_zt(const kernel_table *kernels, scratch *space, const matrix *r,
                         const double *tau, const matrix *x)
{
    const ptrdiff_t rank = r->rows;
    const bool blocked = x->cols >= BLOCKED_MIN_RHS && rank >= BLOCKED_MIN_REFLECTORS;
    rz_space rz;
    if (!acquire(&rz, kernels, space, r, blocked ? NARROW_WIDTH : panel_width(r), 1,
                 blocked ? x->cols : 0))
        return false;

    const matrix body = trailing(*x, rank, 0);
    for (ptrdiff_t first = 0; first < rank; first += rz.panel.cols) {
        const matrix rows = block(*r, first, rank, smaller(rz.panel.cols, rank - first), body.rows);
        const matrix panel = block(rz.panel, 0, 0, body.rows, rows.rows);
        const matrix heads = block(*x, first, 0, panel.cols, x->cols);
        kernels->transpose(&rows, &panel);
        if (blocked) {
            slicot_lsq_extend_block(&rz.block, panel, 0, tau + first);
            slicot_lsq_apply_block(&rz.block, &heads, body);
        } else {
            for (ptrdiff_t k = 0; k < panel.cols; k++)
                kernels->reflect(tau[first + k], entry(panel, 0, k), entry(heads, k, 0),
                                 heads.stride, &body);
        }
    }
    scratch_release(space);
    return true;
}
