/* Which kind of step comes next. */
#ifndef SLICOT_LSQ_CHOICE_H
#define SLICOT_LSQ_CHOICE_H

#include "qr/steps.h"

/* By its shape alone. Columns under a vector long fill vectors only in a copy, which one reflector
 * cannot repay. */
static inline bool is_tiny(const resources *with, const matrix *a)
{
    return a->rows <= 2 || is_small(a, 1) || (a->rows < LINE && !slicot_lsq_copy_fits(with, *a));
}

static inline bool is_large(matrix rest)
{
    return rest.rows * rest.cols >= MEDIUM_MIN_WORDS &&
           smaller(rest.rows, rest.cols) >= MEDIUM_MIN_SIDE;
}

typedef enum { SMALL_STEPS, TEXTBOOK_STEPS, FUSED_STEPS, BLOCKS } step_kind;

typedef struct {
    step_kind kind;
    ptrdiff_t count; /* the most to take before the next choice */
} step_choice;

step_choice slicot_lsq_choose_steps(const qr_state *qr);

#endif
