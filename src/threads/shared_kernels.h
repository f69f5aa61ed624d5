/* The kernels that take most of a large problem's time, shared among the team. */
#ifndef SLICOT_LSQ_SHARED_KERNELS_H
#define SLICOT_LSQ_SHARED_KERNELS_H

#include "runtime/resources.h"
#include "threads/team.h"

/* Scratch for products. A long sum with few results is cut into slabs of a fixed length. Each slab
 * has its part of partial_sums, and the parts are added in order. */
typedef struct {
    const kernel_table *kernels;
    thread_team *team; /* or null within a shared loop */
    pack_buffer pack;
    ptrdiff_t slab_rows; /* or 0 for no slabs */
    double *partial_sums;
} product_room;

/* For products whose left factor is width by rows or rows by width, and whose long sums give at
 * most width by cols results. */
product_room slicot_lsq_lay_out_room(resources *with, arena *memory, ptrdiff_t width,
                                     ptrdiff_t rows, ptrdiff_t cols);

/* The room of one thread within a shared loop. */
static inline product_room unshared_room(const product_room *room)
{
    return (product_room){.kernels = room->kernels};
}

/* A pass down some rows, which also makes up to MAX_SUMS sums over them. */
typedef struct {
    void (*body)(const void *job, ptrdiff_t first, ptrdiff_t end, double *sums);
    const void *job;
    ptrdiff_t rows;
    ptrdiff_t columns; /* that it reads or writes */
    ptrdiff_t sum_count;
    bool last_slab_first; /* after a pass that ended there, and left those rows cached */
} row_pass;

void slicot_lsq_pass_by_slabs(thread_team *team, const row_pass *pass, double *sums);

/* Long columns go in slabs, whose sums are added in order. team is null for none. */
static inline void pass_down(thread_team *team, const row_pass *pass, double *sums)
{
    if (pass->rows < 2 * (ptrdiff_t)PASS_MIN_ROWS)
        pass->body(pass->job, 0, pass->rows, sums);
    else
        slicot_lsq_pass_by_slabs(team, pass, sums);
}

/* As the kernels of these names. */
void slicot_lsq_multiply(const product_room *room, const product *p);
double slicot_lsq_column_squares(const kernel_table *kernels, thread_team *team, const matrix *a,
                                 double *squares);

#endif
