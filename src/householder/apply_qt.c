/* Q'B from the finished reflectors. */
#include "householder/block_reflector.h"
#include "householder/factors.h"
#include "householder/reflector.h"
#include "kernels/magnitudes.h"

static void apply_in_scalar_loops(matrix q, const double *tau, matrix b)
{
    for (ptrdiff_t k = 0; k < q.cols; k++) {
        const matrix v = {entry(q, k + 1, k), 1, q.rows - k - 1, 1};
        for (ptrdiff_t j = 0; j < b.cols && tau[k] != 0.0; j++)
            reflect_in_scalar_loops(tau[k], v, entry(b, k, j), entry(b, k + 1, j), 1);
    }
}

/* One reflector's update of some columns of B, and the next one's dot products with the result. */
typedef struct {
    const kernel_table *kernels;
    matrix b;
    ptrdiff_t top;
    const double *last; /* either vector may be null */
    const double *next;
    const double *weights;
} reflector_pass;

static inline void pass_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *dots)
{
    const reflector_pass *const p = job;
    const ptrdiff_t top = p->top + first;
    const matrix b = block(p->b, top, 0, end - first, p->b.cols);
    p->kernels->subtract_and_dot(&b, p->last != NULL ? p->last + top : NULL, p->weights,
                                 p->next != NULL ? p->next + top : NULL, dots);
}

typedef struct {
    const kernel_table *kernels;
    thread_team *team; /* for the rows, or null */
    matrix q;
    const double *tau;
    matrix b;
} qt_job;

/* No update lags: pass k finishes reflector k - 1 on each row before reflector k reads it. */
static void apply_in_turn(const qt_job *job, matrix b)
{
    const matrix q = job->q;
    double weights[MAX_SUMS];
    double dots[MAX_SUMS];
    reflector_pass p = {job->kernels, b, .weights = weights};
    ptrdiff_t reach = 0;
    for (ptrdiff_t k = 0; k <= q.cols; k++) {
        p.last = p.next;
        p.next = k < q.cols && job->tau[k] != 0.0 ? entry(q, 0, k) : NULL;
        p.top = k + 1;
        if (p.next != NULL && reach < q.rows)
            reach = slicot_lsq_reach(&(matrix){entry(q, 0, k), q.rows, 1, q.stride},
                                     larger(reach, p.top));
        for (ptrdiff_t j = 0; j < b.cols && p.last != NULL; j++)
            *entry(b, k, j) -= p.last[k] * weights[j];
        if (p.last != NULL || p.next != NULL)
            pass_down(job->team,
                      &(row_pass){pass_rows, &p, larger(reach - p.top, 0), 2 * b.cols + 2,
                                  p.next != NULL ? b.cols : 0, k % 2 == 0},
                      dots);
        for (ptrdiff_t j = 0; j < b.cols && p.next != NULL; j++) {
            weights[j] = weight_from(job->tau[k], *entry(b, k, j), dots[j]);
            *entry(b, k, j) -= weights[j];
        }
    }
}

/* As many columns at a time as stay in the nearest cache, and a few at least. */
static void apply_to_sides(const void *argument, ptrdiff_t first, ptrdiff_t end, pack_buffer pack)
{
    (void)pack;
    const qt_job *const job = argument;
    const ptrdiff_t step = job->q.rows * MAX_SUMS <= NEAR_WORDS ? MAX_SUMS : REFLECT_COLS;
    for (ptrdiff_t j = first; j < end; j += step)
        apply_in_turn(job, block(job->b, 0, j, job->q.rows, smaller(step, end - j)));
}

/* Threads share many columns, or else the rows of a few. */
OUT_OF_LINE void apply_singly(resources *with, matrix q, const double *tau, matrix b)
{
    const bool has_many = b.cols >= 2 * (ptrdiff_t)REFLECT_COLS;
    const qt_job job = {with->kernels, has_many ? NULL : with->team, q, tau, b};
    share(has_many ? with->team : NULL,
          &(shared_loop){apply_to_sides, &job, b.cols, 1, REFLECT_COLS,
                         (int64_t)q.rows * q.cols * b.cols * PASS_WORK, NO_PACK});
}

/* The largest entry in row k of R, which is on the diagonal unless the column is initial. */
static double size_of_row(const qr_factors *f, ptrdiff_t k)
{
    return largest_entry(block(f->a, k, k, 1, k < f->initial ? f->a.cols - k : 1), WHOLE_MATRIX);
}

/* The columns from k on that the fall rule lets form a block, down to their last nonzero row. */
static matrix next_panel(const qr_factors *f, ptrdiff_t k, ptrdiff_t most)
{
    const matrix rest = trailing(f->a, k, k);
    double largest = size_of_row(f, k);
    ptrdiff_t width = 1;
    for (; width < most; width++) {
        const double size = size_of_row(f, k + width);
        if (norm_falls_too_far(largest, size))
            break;
        largest = greater(largest, size);
    }
    const matrix panel = block(rest, 0, 0, rest.rows, width);
    return top_rows(panel, slicot_lsq_reach(&panel, width));
}

typedef struct {
    resources *with;
    matrix b;
    block_reflector h;
} qt_space;

static void lay_out_qt(void *arrays, arena *memory, ptrdiff_t width)
{
    qt_space *const s = arrays;
    s->h = slicot_lsq_lay_out_block(s->with, memory, width, s->b.rows, s->b.cols);
}

/* The reflectors' vectors, down to the last one that is not the identity. */
static inline matrix vectors_of(const qr_factors *f)
{
    matrix q = {f->a.data, f->a.rows, f->reflectors, f->a.stride};
    while (q.cols > 0 && f->tau[q.cols - 1] == 0.0)
        q.cols--;
    return q;
}

/* False if the identities leave too few reflectors, or there is no scratch. */
OUT_OF_LINE bool apply_by_blocks(resources *with, const qr_factors *f, matrix b)
{
    const matrix q = vectors_of(f);
    const ptrdiff_t width = q.rows >= WIDE_MIN_ROWS ? WIDE_BLOCK : MEDIUM_BLOCK;
    qt_space s = {.with = with, .b = top_rows(b, q.rows)};
    if (!may_take_blocks(q.cols, b.cols) ||
        !scratch_acquire(&with->scratch, lay_out_qt, &s, width, width))
        return false;
    matrix panel;
    for (ptrdiff_t k = 0; k < q.cols; k += panel.cols) {
        panel = next_panel(f, k, smaller(width, q.cols - k));
        const matrix reached = block(b, k, 0, panel.rows, b.cols);
        if (panel.cols < PRODUCTS_MIN_WIDTH) {
            apply_singly(with, panel, f->tau + k, reached);
            continue;
        }
        for (ptrdiff_t j = 0; j < panel.cols; j++)
            slicot_lsq_stash_triangle(&s.h, panel, j);
        slicot_lsq_form_block(&s.h, panel, f->tau + k);
        slicot_lsq_apply_block(&s.h, &(block_target){.body = reached});
        slicot_lsq_restore_triangle(&s.h);
    }
    scratch_release(&with->scratch);
    return true;
}

void slicot_lsq_apply_qt_singly(resources *with, const qr_factors *f, const matrix *b)
{
    const matrix q = vectors_of(f);
    if (q.cols == 0 || q.rows < LINE || is_small(&q, b->cols))
        apply_in_scalar_loops(q, f->tau, *b);
    else
        apply_singly(with, q, f->tau, *b);
}

void slicot_lsq_apply_qt(resources *with, const qr_factors *f, const matrix *b)
{
    if (!may_take_blocks(f->reflectors, b->cols) || !apply_by_blocks(with, f, *b))
        slicot_lsq_apply_qt_singly(with, f, b);
}
