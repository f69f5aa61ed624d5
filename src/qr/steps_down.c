/* The layout of long columns: they stay in place, and take each reflector in one pass down them. */
#include "kernels/magnitudes.h"
#include "qr/steps.h"
#include "qr/waiting.h"

typedef struct {
    schedule when;
    pivot_move move; /* of the rows below the diagonal in which the pivot is not zero */
    span moved;
} long_columns;

SPECIALIZED ptrdiff_t find_pivot(void *columns)
{
    schedule *const s = &((long_columns *)columns)->when;
    const ptrdiff_t pivot = slicot_lsq_activate_largest(s);
    return pivot_if_in_range(s->qr->norms.squares[pivot], pivot);
}

/* Gives column j what it owes. Returns its squares below the diagonal, and finds their rows. */
static double settle_pivot(long_columns *c, ptrdiff_t j)
{
    const qr_state *const qr = c->when.qr;
    const kernel_table *const kernels = qr->with->kernels;
    const ptrdiff_t k = qr->done;
    const span below = {k + 1, qr->a.rows};
    const span owed = *span_of(&c->when.q, k - 1);
    const bool owes = !is_empty(owed) && qr->weights[j] != 0.0;
    const column_set set = {block(qr->a, 0, j, qr->a.rows, 1), NULL, qr->weights + j};
    pass p = {.u = owes ? entry(qr->a, 0, k - 1) : NULL, .squares = true, .boost = qr->norms.boost};
    double squares = 0.0;
    c->moved = nonzero_span(set.c.data, below);
    if (owes) {
        c->moved = hull(c->moved, overlap(owed, below));
        if (owed.first == k)
            kernels->pass_down(&set, &(pass){.u = p.u}, (span){k, k + 1}, NULL);
    }
    p.is_upward = k % 2 == 0;
    shared_pass(kernels, qr->with->team, &set, &p, c->moved, &squares);
    return squares;
}

SPECIALIZED pivot_column swap_in(void *columns, ptrdiff_t pivot)
{
    long_columns *const c = columns;
    const qr_state *const qr = c->when.qr;
    const ptrdiff_t k = qr->done;
    slicot_lsq_take_pivot(&c->when, pivot);
    const double squares = settle_pivot(c, pivot);
    if (is_empty(c->moved))
        c->moved = (span){qr->a.rows, qr->a.rows};
    c->move = (pivot_move){entry(qr->a, 0, pivot), entry(qr->a, 0, k), 1.0};
    if (pivot != k) {
        const ptrdiff_t end = c->moved.end;
        qr->with->kernels->swap(c->move.v, c->move.column, c->moved.first);
        qr->with->kernels->swap(c->move.v + end, c->move.column + end, qr->a.rows - end);
        qr->weights[pivot] = k > 0 ? qr->weights[k] : 0.0;
        copy_norm(&qr->norms, k, &qr->norms, pivot);
    }
    return (pivot_column){
        column_vector(c->move.column + c->moved.first, c->moved.end - c->moved.first), squares};
}

SPECIALIZED bool accept(void *columns, double diagonal)
{
    return accept_next_column(((long_columns *)columns)->when.qr, diagonal);
}

static void move_pivot(const long_columns *c)
{
    const qr_state *const qr = c->when.qr;
    const column_set none = {.c = block(qr->a, 0, 0, qr->a.rows, 0)};
    shared_pass(qr->with->kernels, qr->with->team, &none, &(pass){.move = &c->move}, c->moved,
                NULL);
}

SPECIALIZED void reflect(void *columns, const reflector *h)
{
    long_columns *const c = columns;
    const qr_state *const qr = c->when.qr;
    const ptrdiff_t k = qr->done;
    const span in_u = overlap(*span_of(&c->when.q, k - 1), (span){k + 1, qr->a.rows});
    const span all = hull(in_u, c->moved);
    const ptrdiff_t later = qr->a.cols - k - 1;
    /* The pivot of a few tall columns moves in the course of their pass, while its rows are cached.
     */
    const bool moves_in_pass = has_slabs(qr->a.rows) && later > 0 && later <= SLAB_COLS &&
                               h->tau != 0.0 && is_eager(&c->when) && all.first == c->moved.first &&
                               all.end == c->moved.end;
    c->move.factor = h->factor;
    if (!moves_in_pass)
        move_pivot(c);
    *span_of(&c->when.q, k) = h->tau == 0.0 ? NO_ROWS : c->moved;
    slicot_lsq_reflect_active(&c->when, moves_in_pass ? &c->move : NULL);
}

SPECIALIZED void finish(void *columns)
{
    long_columns *const c = columns;
    if (c->when.qr->has_stopped)
        move_pivot(c);
    slicot_lsq_end_schedule(&c->when);
}

void slicot_lsq_steps_down(qr_state *qr, ptrdiff_t end)
{
    long_columns c;
    slicot_lsq_start_schedule(&c.when, qr);
    take_steps(qr, (column_layout){find_pivot, swap_in, accept, reflect, finish}, &c, end);
}
