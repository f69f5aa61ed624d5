/* The layout of short columns: the trailing matrix is transposed into an aligned copy. */
#include "kernels/magnitudes.h"
#include "qr/steps.h"

typedef struct {
    qr_state *qr;
    ptrdiff_t first; /* step i of the copy is step first + i of qr */
    ptrdiff_t next;  /* the copy's column of largest norm */
    transposed_qr rest;
} transposed_columns;

SPECIALIZED ptrdiff_t find_pivot(void *columns)
{
    const transposed_columns *const t = columns;
    return pivot_if_in_range(t->rest.norms.squares[t->next], t->first + t->next);
}

SPECIALIZED pivot_column swap_in(void *columns, ptrdiff_t pivot)
{
    transposed_columns *const t = columns;
    const qr_state *const qr = t->qr;
    transposed_qr *const rest = &t->rest;
    const ptrdiff_t k = qr->done - t->first;
    const double squares = qr->with->kernels->fetch_pivot(rest, k, pivot - t->first);
    if (t->first > 0)
        qr->with->kernels->swap(entry(qr->a, 0, qr->done), entry(qr->a, 0, pivot), t->first);
    if (rest->reach < rest->a.rows) {
        const matrix column = column_vector(entry(rest->a, 0, k), rest->a.rows);
        rest->reach = slicot_lsq_reach(&column, larger(rest->reach, k + 1));
    }
    return (pivot_column){column_vector(entry(rest->a, k + 1, k), rest->reach - k - 1), squares};
}

SPECIALIZED bool accept(void *columns, double diagonal)
{
    return accept_next_column(((transposed_columns *)columns)->qr, diagonal);
}

SPECIALIZED void reflect(void *columns, const reflector *h)
{
    transposed_columns *const t = columns;
    t->next =
        t->qr->with->kernels->pass_across(&t->rest, t->qr->done - t->first, h->factor, h->tau);
}

SPECIALIZED void finish(void *columns)
{
    const transposed_columns *const t = columns;
    const qr_state *const qr = t->qr;
    if (first_later_column(qr) < qr->a.cols)
        qr->with->kernels->return_columns(&t->rest, qr->done - t->first,
                                          first_later_column(qr) - t->first);
    for (ptrdiff_t j = qr->done; j < qr->a.cols && !is_finished(qr); j++)
        copy_norm(&t->rest.norms, j - t->first, &qr->norms, j);
}

static inline void lay_out_copy(void *arrays, arena *memory, ptrdiff_t cols)
{
    transposed_qr *const rest = arrays;
    rest->weights = arena_vector(memory, cols);
    rest->norms.squares = arena_vector(memory, cols);
    rest->norms.floors = arena_vector(memory, cols);
    rest->copy = arena_matrix(memory, cols, rest->a.rows);
}

bool slicot_lsq_steps_across(qr_state *qr)
{
    const kernel_table *const kernels = qr->with->kernels;
    const matrix a = trailing_matrix(qr);
    transposed_columns t = {qr, qr->done, .rest = {.a = a, .norms.boost = qr->norms.boost}};
    if (!scratch_acquire(&qr->with->scratch, lay_out_copy, &t.rest, a.cols, a.cols))
        return false;
    const partial_norms norms = norms_from(&qr->norms, qr->done);
    kernels->start_across(&t.rest, &norms);
    t.next = kernels->index_of_largest(norms.squares, a.cols);
    take_steps(qr, (column_layout){find_pivot, swap_in, accept, reflect, finish}, &t,
               last_step(qr));
    scratch_release(&qr->with->scratch);
    return true;
}
