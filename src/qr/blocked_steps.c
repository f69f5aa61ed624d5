/* A block at a time: factor a panel, then update the trailing matrix. */
#include "householder/reflector.h"
#include "qr/choice.h"

#include <string.h>

/* The columns that a block updates, from its first row down. */
typedef struct {
    const block_reflector *h;
    matrix all;
    double *squares;
    double *exact_squares;
} updated_columns;

/* A norm is renewed early enough to keep its digits through the whole fall of the next block. */
static bool is_worn(const updated_columns *c, ptrdiff_t j)
{
    return c->squares[j] < DOWNDATE_LIMIT * FALL_LIMIT * FALL_LIMIT * c->exact_squares[j];
}

static void downdate_by_block(const void *context, thread_team *team, ptrdiff_t first,
                              ptrdiff_t end)
{
    const updated_columns *const c = context;
    const matrix all = c->all;
    const ptrdiff_t width = c->h->v.cols;
    bool has_worn = false;
    for (ptrdiff_t j = first; j < end; j++) {
        if (c->exact_squares[j] == 0.0) /* spares a visit to the column */
            continue;
        double lost = *entry(all, 0, j) * *entry(all, 0, j);
        for (ptrdiff_t i = 1; i < width; i++)
            lost += *entry(all, i, j) * *entry(all, i, j);
        c->squares[j] -= lost;
        has_worn |= is_worn(c, j);
    }
    for (ptrdiff_t j = first; j < end && has_worn; j++) {
        const ptrdiff_t start = j;
        while (j < end && is_worn(c, j))
            j++;
        if (j == start)
            continue;
        const matrix worn = block(all, width, start, all.rows - width, j - start);
        slicot_lsq_column_squares(kernels_of(c->h), team, &worn, c->squares + start);
        memcpy(c->exact_squares + start, c->squares + start, (size_t)worn.cols * sizeof(double));
    }
}

static void update_narrowly(const void *context, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const updated_columns *const c = context;
    const matrix v = top_rows(c->h->v, c->all.rows);
    const matrix t_lower = t_lower_of(c->h);
    const matrix piece = block(c->all, 0, first, v.rows, end - first);
    kernels_of(c->h)->apply_narrow_block(&v, &t_lower, &piece, c->squares + first);
    memcpy(c->exact_squares + first, c->squares + first, (size_t)piece.cols * sizeof(double));
}

/* That kernel skips no zeros, and reads all of V for each pair of columns. */
static bool suits_narrow_kernel(const block_reflector *h, matrix c)
{
    const ptrdiff_t width = h->v.cols;
    return width <= kernels_of(h)->narrow_width && c.cols > 0 &&
           h->v.rows > larger(1, c.rows / 2) &&
           (c.rows * width < NARROW_MAX_WORDS || c.cols <= 2 || width < PRODUCTS_MIN_WIDTH);
}

/* Applies the block to the columns that are not pivots. */
static void update(const qr_state *qr, const block_reflector *h)
{
    const ptrdiff_t first = qr->done - h->v.cols;
    const ptrdiff_t later = qr->done + (qr->has_stopped ? 1 : 0);
    const matrix c = trailing(qr->a, first, later);
    const updated_columns columns = {h, c, qr->squares + later, qr->exact_squares + later};
    const matrix reached = top_rows(c, h->v.rows);
    if (suits_narrow_kernel(h, c)) {
        const int64_t work = (int64_t)c.rows * c.cols * (4 * h->v.cols + PASS_WORK);
        share(qr->with->team,
              &(shared_loop){update_narrowly, &columns, c.cols, 2, 4, work, NO_PACK});
    } else if (h->v.cols == 1) {
        apply_reflector(kernels_of(h), &h->v, 0, qr->tau[first], &reached);
        if (!is_finished(qr))
            downdate_by_block(&columns, qr->with->team, 0, c.cols);
    } else {
        slicot_lsq_apply_block(h,
                               &(block_target){.body = reached,
                                               .visit = is_finished(qr) ? NULL : downdate_by_block,
                                               .context = &columns});
    }
}

typedef struct {
    const qr_state *qr;
    block_reflector h;
    lazy_norms lazy;
} block_scratch;

static void lay_out_blocks(void *arrays, arena *memory, ptrdiff_t width)
{
    block_scratch *const s = arrays;
    const matrix rest = trailing_matrix(s->qr);
    s->h = slicot_lsq_lay_out_block(s->qr->with, memory, width, rest.rows,
                                    larger(rest.cols, BLOCK_MIN_CHUNK));
    s->lazy = slicot_lsq_lay_out_lazy_norms(memory, width, rest.cols);
}

bool slicot_lsq_blocked_steps(qr_state *qr, ptrdiff_t width)
{
    const matrix rest = trailing_matrix(qr);
    const ptrdiff_t widest = is_large(rest) ? MEDIUM_BLOCK : width;
    block_scratch s = {.qr = qr};
    /* A very wide matrix is allowed too little scratch per column for whole blocks. */
    if (!scratch_acquire(&qr->with->scratch, lay_out_blocks, &s,
                         smaller(widest, smaller(rest.rows, rest.cols)), 1))
        return false;
    memcpy(qr->exact_squares + qr->done, qr->squares + qr->done,
           (size_t)rest.cols * sizeof(double));
    while (!is_finished(qr)) {
        const ptrdiff_t first = qr->done;
        const step_choice next = slicot_lsq_choose_steps(qr);
        if (next.kind != BLOCKS ||
            !slicot_lsq_factor_panel(qr, &s.h, &s.lazy, smaller(next.count, s.h.t_lower.cols)) ||
            qr->done == first)
            break;
        update(qr, &s.h);
        slicot_lsq_restore_triangle(&s.h);
    }
    scratch_release(&qr->with->scratch);
    return true;
}
