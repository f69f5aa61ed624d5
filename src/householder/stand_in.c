#include "householder/stand_in.h"

void slicot_lsq_expand_reflectors(const product_room *room, const gram_judge *judge,
                                  const matrix *small_bodies, const matrix *bodies)
{
    for (ptrdiff_t j = 0; j < bodies->cols; j += LINE) {
        const ptrdiff_t end = smaller(j + LINE, bodies->cols);
        const matrix s = block(judge->factor, 0, 0, end, end);
        const matrix x = block(*small_bodies, 0, j, end, end - j);
        room->kernels->solve_upper(&s, &x);
    }
    const matrix x = block(*small_bodies, 0, 0, bodies->cols, bodies->cols);
    slicot_lsq_multiply_by_upper(room, bodies, &x);
}
