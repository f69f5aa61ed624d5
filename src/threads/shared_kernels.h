/* The kernels whose rows or columns the team shares. A team that is null is the caller alone. */
#ifndef SLICOT_LSQ_SHARED_KERNELS_H
#define SLICOT_LSQ_SHARED_KERNELS_H

#include "kernels/slabs.h"
#include "runtime/resources.h"
#include "threads/team.h"

void slicot_lsq_pass_by_slabs(const kernel_table *kernels, thread_team *team, const column_set *set,
                              const pass *p, span rows, double *sums);

/* As the kernel pass_down, for any rows. Columns that have slabs are at most SLAB_COLS. */
static inline void shared_pass(const kernel_table *kernels, thread_team *team,
                               const column_set *set, const pass *p, span rows, double *sums)
{
    if (is_empty(rows))
        set_zero(sums, set->c.cols);
    else if (has_slabs(set->c.rows))
        slicot_lsq_pass_by_slabs(kernels, team, set, p, rows, sums);
    else
        kernels->pass_down(set, p, rows, sums);
}

/* As the kernel column_squares. */
double slicot_lsq_column_squares(const resources *with, const matrix *a, double *squares);

#endif
