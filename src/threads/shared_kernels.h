/* The kernels that take most of a large problem's time, shared among the team. */
#ifndef SLICOT_LSQ_SHARED_KERNELS_H
#define SLICOT_LSQ_SHARED_KERNELS_H

#include "threads/resources.h"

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

/* As the kernels of these names. */
void slicot_lsq_multiply(const product_room *room, const product *p);
void slicot_lsq_swap(resources *with, double *x, double *y, ptrdiff_t count);
void slicot_lsq_scale(resources *with, double *x, ptrdiff_t count, double factor);
double slicot_lsq_share_column_squares(const kernel_table *kernels, thread_team *team,
                                       const matrix *a, double *squares);

static inline double column_squares_of(const kernel_table *kernels, thread_team *team,
                                       const matrix *a, double *squares)
{
    return a->rows * a->cols < PIECE_MIN_WORK / PASS_WORK
               ? kernels->column_squares(a, squares)
               : slicot_lsq_share_column_squares(kernels, team, a, squares);
}

#endif
