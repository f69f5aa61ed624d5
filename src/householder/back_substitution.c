#include "householder/factors.h"

typedef struct {
    const kernel_table *kernels;
    const matrix *r;
    const matrix *x;
} substitution_job;

static inline void substitute_by_panels(const void *argument, ptrdiff_t from, ptrdiff_t to,
                                        pack_buffer pack)
{
    const substitution_job *const job = argument;
    for (ptrdiff_t end = job->r->rows; end > 0;) {
        const ptrdiff_t first = (end - 1) / WIDE_BLOCK * WIDE_BLOCK;
        const matrix diagonal = block(*job->r, first, first, end - first, end - first);
        const matrix unknowns = block(*job->x, first, from, end - first, to - from);
        job->kernels->solve_upper(&diagonal, &unknowns);
        if (first > 0)
            job->kernels->multiply(&(product){.c = block(*job->x, 0, from, first, to - from),
                                              .mode = PRODUCT_SUBTRACT,
                                              .a = block(*job->r, 0, first, first, end - first),
                                              .b = unknowns,
                                              .pack = pack});
        end = first;
    }
}

/* It divides, because the reciprocal of a tiny pivot may overflow. */
static void substitute_in_scalar_loops(const matrix *r, const matrix *x)
{
    const matrix t = *r;
    for (ptrdiff_t j = 0; j < x->cols; j++) {
        double *const unknowns = entry(*x, 0, j);
        double next = unknowns[t.rows - 1];
        for (ptrdiff_t k = t.rows - 1; k > 0; k--) {
            const double *const column = entry(t, 0, k);
            const double known = next / column[k];
            unknowns[k] = known;
            next = unknowns[k - 1] - column[k - 1] * known;
            for (ptrdiff_t i = k - 2; i >= 0; i--)
                unknowns[i] -= column[i] * known;
        }
        unknowns[0] = next / *t.data;
    }
}

static void lay_out_pack(void *pack, arena *memory, ptrdiff_t words)
{
    *(pack_buffer *)pack = (pack_buffer){arena_vector(memory, words), words};
}

OUT_OF_LINE void share_substitution(resources *with, const matrix *r, const matrix *x)
{
    /* Many right-hand sides repay a packed copy of T's panels, which changes no bit. */
    const ptrdiff_t words = smaller(r->rows / WIDE_BLOCK * WIDE_BLOCK * WIDE_BLOCK, PACK_WORDS / 4);
    pack_buffer pack = NO_PACK;
    if (r->rows > WIDE_BLOCK && x->cols >= PACK_FROM_COLS) {
        const ptrdiff_t whole = round_up(larger(words, PACK_MIN_WORDS), LINE);
        scratch_acquire(&with->scratch, lay_out_pack, &pack, whole, whole);
    }
    const substitution_job job = {with->kernels, r, x};
    share(with->team, &(shared_loop){substitute_by_panels, &job, x->cols, COLS_UNIT, PIECE_MIN_COLS,
                                     (int64_t)r->rows * r->rows * x->cols, pack});
    scratch_release(&with->scratch);
}

void slicot_lsq_back_substitute(resources *with, const matrix *r, const matrix *x)
{
    if (is_small(&(matrix){r->data, r->rows, r->rows, r->stride}, x->cols))
        substitute_in_scalar_loops(r, x);
    else
        share_substitution(with, r, x);
}
