/* The kernels that take most of a large problem's time, shared among the team. */
#ifndef SLICOT_LSQ_SHARED_KERNELS_H
#define SLICOT_LSQ_SHARED_KERNELS_H

#include "threads/resources.h"

/* Scratch for products. A long sum with few results is cut into slabs, at places that depend on its
 * length alone. Each slab has its part of partial_sums, and the parts are added in order. */
typedef struct {
    const kernel_table *kernels;
    team *helpers; /* or null within a shared loop */
    pack_buffer pack;
    double *partial_sums; /* or null for no slabs */
} product_room;

/* For products whose left factor is width by rows or rows by width, and whose long sums give at
 * most width + LINE by cols results. */
product_room slicot_lsq_lay_out_room(resources *with, arena *memory, ptrdiff_t width,
                                     ptrdiff_t rows, ptrdiff_t cols);

/* As the kernels of these names. */
void slicot_lsq_multiply(const product_room *room, const product *p);
void slicot_lsq_multiply_by_upper(const product_room *room, const matrix *x, const matrix *t);
double slicot_lsq_share_column_squares(const kernel_table *kernels, team *helpers, const matrix *a,
                                       double *squares);
void slicot_lsq_swap(resources *with, double *x, double *y, ptrdiff_t count);

static inline double column_squares_of(const kernel_table *kernels, team *helpers, const matrix *a,
                                       double *squares)
{
    return a->rows * a->cols < PIECE_MIN_WORK / PASS_WORK
               ? kernels->column_squares(a, squares)
               : slicot_lsq_share_column_squares(kernels, helpers, a, squares);
}

#endif
