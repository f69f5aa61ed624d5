#include "qr/blocked_steps.h"

#include "qr/panel.h"

#include <string.h>

/* Some columns that a block has updated. */
typedef struct {
    const kernel_table *kernels;
    matrix new_rows; /* of R */
    matrix below;
    double *squares;
    double *exact_squares;
} updated_columns;

/* A norm is renewed early enough to keep its digits through the whole fall of the next block. */
static bool is_worn(const updated_columns *c, ptrdiff_t j)
{
    return c->squares[j] < DOWNDATE_LIMIT * FALL_LIMIT * FALL_LIMIT * c->exact_squares[j];
}

static void downdate_norms(const void *context, thread_team *team, ptrdiff_t first, ptrdiff_t end)
{
    enum { GROUP = 64 };
    const updated_columns *const c = context;
    for (ptrdiff_t j = first; j < end; j += GROUP) {
        double lost[GROUP];
        const matrix rows = block(c->new_rows, 0, j, c->new_rows.rows, smaller(GROUP, end - j));
        c->kernels->column_squares(&rows, lost);
        for (ptrdiff_t i = 0; i < rows.cols; i++)
            c->squares[j + i] -= lost[i];
    }
    for (ptrdiff_t j = first; j < end; j++) {
        const ptrdiff_t start = j;
        while (j < end && is_worn(c, j))
            j++;
        if (j == start)
            continue;
        const matrix worn = block(c->below, 0, start, c->below.rows, j - start);
        column_squares_of(c->kernels, team, &worn, c->squares + start);
        memcpy(c->exact_squares + start, c->squares + start, (size_t)worn.cols * sizeof(double));
    }
}

/* Applies the block to the columns that are not pivots, and to the right-hand sides. */
static void update(const qr_state *qr, const block_reflector *h)
{
    const ptrdiff_t first = qr->done - h->v.cols;
    const ptrdiff_t later = qr->done + (qr->has_stopped ? 1 : 0);
    const matrix c = trailing(qr->a, first, later);
    const updated_columns norms = {kernels_of(h), top_rows(c, h->v.cols), trailing(c, h->v.cols, 0),
                                   qr->squares + later, qr->exact_squares + later};
    slicot_lsq_apply_block(h, &(block_target){.body = top_rows(c, h->v.rows),
                                              .visit = is_finished(qr) ? NULL : downdate_norms,
                                              .context = &norms});
    slicot_lsq_apply_block(h,
                           &(block_target){.body = block(qr->b, first, 0, h->v.rows, qr->b.cols)});
    slicot_lsq_restore_triangle(h);
}

typedef struct {
    block_reflector h;
    lazy_norms lazy;
} block_scratch;

static void lay_out(block_scratch *s, const qr_state *qr, arena *memory, ptrdiff_t width)
{
    const matrix rest = trailing_matrix(qr);
    s->h = slicot_lsq_lay_out_block(qr->with, memory, width, rest.rows,
                                    larger(rest.cols, BLOCK_MIN_CHUNK));
    s->lazy = slicot_lsq_lay_out_lazy_norms(memory, width, rest.cols);
}

/* A very wide matrix is allowed too little scratch per column for whole blocks. */
static bool acquire(block_scratch *s, const qr_state *qr, ptrdiff_t width)
{
    for (; width > 0; width /= 2) {
        arena memory = {0};
        lay_out(s, qr, &memory, width);
        if (scratch_acquire(&qr->with->scratch, &memory)) {
            lay_out(s, qr, &memory, width);
            return true;
        }
    }
    return false;
}

bool slicot_lsq_blocked_steps(qr_state *qr, width_rule *width_for)
{
    const matrix rest = trailing_matrix(qr);
    block_scratch s;
    if (!acquire(&s, qr, smaller(width_for(rest), smaller(rest.rows, rest.cols))))
        return false;
    memcpy(qr->exact_squares + qr->done, qr->squares + qr->done,
           (size_t)rest.cols * sizeof(double));
    while (!is_finished(qr)) {
        const ptrdiff_t width = smaller(width_for(trailing_matrix(qr)), s.h.t_lower.cols);
        if (width == 0 || !slicot_lsq_factor_panel(qr, &s.h, &s.lazy, width))
            break;
        if (s.h.v.cols > 0)
            update(qr, &s.h);
    }
    scratch_release(&qr->with->scratch);
    return true;
}
