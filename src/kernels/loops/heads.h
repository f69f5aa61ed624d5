/* The row where a reflector's 1 meets columns that lie apart. */
#ifndef SLICOT_LSQ_HEADS_H
#define SLICOT_LSQ_HEADS_H

#include "kernels/loops/downdate.h"

static bool take_heads(const column_set *set, const head_row *row, const double *sums,
                       const partial_norms *norms)
{
    const column_set s = *set;
    const head_row h = *row;
    const partial_norms kept = norms != NULL ? *norms : (partial_norms){0};
    const vec in_u = vec_splat(h.in_u);
    const vec tau = vec_splat(h.tau);
    const bool changes = h.tau != 0.0 || h.in_u != 0.0;
    vec wear = vec_zero();
    ptrdiff_t j = 0;
    for (; j + WIDTH <= s.c.cols; j += WIDTH) {
        double *places[WIDTH];
        UNROLL
        for (ptrdiff_t i = 0; i < WIDTH; i++)
            places[i] = h.heads + place_in(&s, j + i) * h.stride;
        vec heads = vec_gather(places);
        vec_store(s.weights + j,
                  reflect_heads(&heads, vec_load(s.weights + j), in_u, tau, vec_load(sums + j)));
        if (changes)
            vec_scatter(places, heads);
        if (norms != NULL)
            downdate(&kept, j, WIDTH, heads, &wear);
    }
    for (; j < s.c.cols; j++) {
        double *const place = h.heads + place_in(&s, j) * h.stride;
        vec head = vec_splat(*place);
        s.weights[j] = vec_scalar(
            reflect_heads(&head, vec_splat(s.weights[j]), in_u, tau, vec_splat(sums[j])));
        if (changes)
            *place = vec_scalar(head);
        if (norms != NULL)
            downdate(&kept, j, 1, vec_splice(head, vec_zero(), 1), &wear);
    }
    return shows_wear(wear);
}

#endif
