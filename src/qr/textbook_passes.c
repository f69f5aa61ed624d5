#include "qr/textbook_passes.h"

#include "householder/reflector.h"
#include "kernels/magnitudes.h"

void slicot_lsq_start_pivot(textbook_qr *t, ptrdiff_t j)
{
    const qr_state *const qr = t->qr;
    const ptrdiff_t k = qr->done;
    const matrix column = block(qr->a, 0, j, qr->a.rows, 1);
    t->reach = slicot_lsq_reach(&column, t->last != NULL ? larger(t->reach, k + 1) : k + 1);
    t->pivot = column.data;
    t->pivot_weight = 0.0;
    if (t->last != NULL) {
        for (ptrdiff_t l = k; l < qr->a.cols; l++)
            *entry(qr->a, k, l) -= t->last[k] * qr->weights[l];
        t->pivot_weight = qr->weights[j];
        qr->weights[j] = qr->weights[k];
    }
    swap_in(qr, j, k + 1, t->reach);
}

/* A pass from row top on. Each part of it is left out if its pointer is null. */
typedef struct {
    const textbook_qr *t;
    ptrdiff_t top;
    double *v;             /* the pivot's place, which it moves to */
    double factor;         /* of that move */
    bool moves;            /* or else it is there already */
    matrix c;              /* up to MAX_SUMS later columns */
    const double *weights; /* of what they lack */
    bool goes_up;
} step_pass;

/* Where the pivot lacks nothing, any vector serves. */
static inline const double *lacked_by_pivot(const textbook_qr *t)
{
    return t->pivot_weight != 0.0 ? t->last : t->pivot;
}

static void square_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *squares)
{
    const step_pass *const p = job;
    const textbook_qr *const t = p->t;
    const ptrdiff_t top = p->top + first;
    *squares = t->qr->with->kernels->updated_squares(t->pivot + top, lacked_by_pivot(t) + top,
                                                     t->pivot_weight, end - first);
}

double slicot_lsq_pivot_squares(const textbook_qr *t)
{
    const ptrdiff_t k = t->qr->done;
    const step_pass p = {t, .top = k + 1};
    double squares = 0.0;
    pass_down(t->qr->with->team, &(row_pass){square_rows, &p, t->reach - p.top, 2, 1, k % 2 == 0},
              &squares);
    return squares;
}

/* A few rows at a time, so that the two vectors stay in the nearest cache; but in no more pieces
 * than a run has terms. */
static void reflect_rows(const void *job, ptrdiff_t first, ptrdiff_t end, double *dots)
{
    const step_pass *const p = job;
    const textbook_qr *const t = p->t;
    const kernel_table *const kernels = t->qr->with->kernels;
    const ptrdiff_t length = larger(NEAR_ROWS, round_up((end - first) / SCALAR_RUN, LINE));
    const ptrdiff_t pieces = (end - first + length - 1) / length;
    set_zero(dots, p->v != NULL ? p->c.cols : 0);
    for (ptrdiff_t i = 0; i < pieces; i++) {
        const ptrdiff_t top = p->top + first + (p->goes_up ? pieces - 1 - i : i) * length;
        const matrix c = block(p->c, top, 0, smaller(length, p->top + end - top), p->c.cols);
        double parts[MAX_SUMS];
        if (p->moves)
            kernels->move_pivot(p->v + top, t->pivot + top, lacked_by_pivot(t) + top,
                                t->pivot_weight, p->factor, c.rows);
        kernels->subtract_and_dot(&c, p->weights != NULL ? t->last + top : NULL, p->weights,
                                  p->v != NULL ? p->v + top : NULL, parts);
        for (ptrdiff_t j = 0; j < c.cols && p->v != NULL; j++)
            dots[j] += parts[j];
    }
}

static void run_pass(const step_pass *p, double *dots)
{
    pass_down(p->t->qr->with->team,
              &(row_pass){reflect_rows, p, larger(p->t->reach - p->top, 0), 2 * p->c.cols + 4,
                          p->v != NULL ? p->c.cols : 0, p->goes_up},
              dots);
}

/* Sets the pass on the next group of the columns from j to end. */
static void take_group(step_pass *p, ptrdiff_t j, ptrdiff_t end)
{
    const qr_state *const qr = p->t->qr;
    p->c = block(qr->a, 0, j, qr->a.rows, smaller(MAX_SUMS, end - j));
    const bool lacks = p->t->last != NULL && !slicot_lsq_are_zero(qr->weights + j, p->c.cols);
    p->weights = lacks ? qr->weights + j : NULL;
}

void slicot_lsq_finish_pivot(textbook_qr *t)
{
    const ptrdiff_t k = t->qr->done;
    const step_pass p = {t, k + 1, entry(t->qr->a, 0, k), 1.0, .moves = true};
    if (t->pivot != p.v || t->pivot_weight != 0.0)
        run_pass(&p, NULL);
    t->pivot = p.v;
    t->pivot_weight = 0.0;
}

void slicot_lsq_finish_columns(const textbook_qr *t, ptrdiff_t row, ptrdiff_t first, ptrdiff_t end)
{
    step_pass p = {t, .top = row};
    for (ptrdiff_t j = first; j < end && t->last != NULL; j += MAX_SUMS) {
        take_group(&p, j, end);
        if (p.weights != NULL)
            run_pass(&p, NULL);
        set_zero(t->qr->weights + j, p.c.cols);
    }
}

void slicot_lsq_reflect_later_columns(textbook_qr *t, double factor, double tau)
{
    const qr_state *const qr = t->qr;
    const ptrdiff_t k = qr->done - 1;
    if (tau == 0.0) { /* the pivot is finished, and zero below the diagonal */
        slicot_lsq_finish_columns(t, k + 1, k + 1, qr->a.cols);
        t->last = NULL;
        return;
    }
    step_pass p = {t, k + 1, entry(qr->a, 0, k), factor, .moves = true, .goes_up = k % 2 == 0};
    for (ptrdiff_t j = k + 1; j < qr->a.cols || p.moves; j += MAX_SUMS, p.moves = false) {
        double dots[MAX_SUMS];
        take_group(&p, j, qr->a.cols);
        run_pass(&p, dots);
        /* w = tau (c(k) + v'c), and R(k, :) = c(k) - w */
        for (ptrdiff_t l = 0; l < p.c.cols; l++) {
            qr->weights[j + l] = tau * (*entry(p.c, k, l) + dots[l]);
            *entry(p.c, k, l) -= qr->weights[j + l];
        }
    }
    t->last = p.v;
}
