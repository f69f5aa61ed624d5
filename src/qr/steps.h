/* Householder QR with column pivoting (Businger and Golub), one reflector at a time. */
#ifndef SLICOT_LSQ_STEPS_H
#define SLICOT_LSQ_STEPS_H

#include "householder/reflector.h"
#include "qr/state.h"

enum { NO_PIVOT = -1 };

/* A pivot that has had every earlier reflector. Down to the diagonal it stands in its place. */
typedef struct {
    matrix below;   /* its other rows, but for some that are zero */
    double squares; /* theirs, with the norms' boost */
} pivot_column;

/* How the later columns are held: in place for scalar loops or for passes down them, or transposed
 * for passes across them. Each layout has its own idea of when they take a reflector. */
typedef struct {
    /* The first column of largest partial norm, or NO_PIVOT if its square is out of range. */
    ptrdiff_t (*find_pivot)(void *columns);
    pivot_column (*swap_in)(void *columns, ptrdiff_t pivot);
    /* The rank test, on R's next column with this diagonal entry. */
    bool (*accept)(void *columns, double diagonal);
    /* Stores the pivot's vector v. Then c = c - tau v v'c for each later column c, whose norm is
     * downdated by its entry in R's new row. */
    void (*reflect)(void *columns, const reflector *h);
    /* Leaves A P = Q R true in place. */
    void (*finish)(void *columns);
} column_layout;

/* Until so many columns are done, the rank ends a truncated QR, or the squares leave their range.
 */
SPECIALIZED void take_steps(qr_state *qr, const column_layout held, void *columns, ptrdiff_t end)
{
    while (qr->done < end) {
        const ptrdiff_t k = qr->done;
        const ptrdiff_t pivot = k < qr->initial ? k : held.find_pivot(columns);
        if (pivot == NO_PIVOT)
            break;
        swap_labels(qr->jpvt, k, pivot);
        const pivot_column x = held.swap_in(columns, pivot);

        /* H = I - tau v v', with H x = (beta, 0, ..., 0)' */
        double *const diagonal = entry(qr->a, k, k);
        const reflector h = plan_reflector(*diagonal, x.below, x.squares, qr->norms.boost);
        if (!held.accept(columns, h.beta) && stops_at_rank(qr)) {
            qr->has_stopped = true;
            break;
        }
        *diagonal = h.beta;
        qr->tau[k] = h.tau;
        apply_prescale(&h, x.below);
        held.reflect(columns, &h);
        qr->done++;
    }
    held.finish(columns);
}

/* For find_pivot, from the largest square and its column. */
static inline ptrdiff_t pivot_if_in_range(double squares, ptrdiff_t column)
{
    return squares <= SQUARES_LOW ? NO_PIVOT : column;
}

/* For accept. A full QR goes on past the rank, without the test. */
static inline bool accept_next_column(qr_state *qr, double diagonal)
{
    return !qr->estimator.has_rejected &&
           accept_column(&qr->estimator, entry(qr->a, 0, qr->done), diagonal);
}

#endif
