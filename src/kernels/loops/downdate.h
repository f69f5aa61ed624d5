/* What ends a pass, with a column in each lane: its new weight, its entry of R, and its norm. */
#ifndef SLICOT_LSQ_DOWNDATE_H
#define SLICOT_LSQ_DOWNDATE_H

#include "kernels/vec.h"

/* Returns the new weights, and leaves R's row in head. The head takes the same update as the rows
 * below it. A sum of zeros has a sign that depends on a vector's idle lanes; tau - tau is the zero
 * whose sign prevails in this rounding mode. */
SPECIALIZED vec reflect_heads(vec *head, vec owed, vec in_u, vec tau, vec sums)
{
    const vec current = vec_update(*head, in_u, owed);
    const vec weights = vec_mul(tau, vec_add(vec_add(current, vec_sub(tau, tau)), sums));
    *head = vec_sub(current, weights);
    return weights;
}

/* norm^2 = norm^2 - R(k, j)^2, for so many norms from j on; other lanes of r are zero. wear becomes
 * positive once one is under its floor. */
SPECIALIZED vec downdate(const partial_norms *norms, ptrdiff_t j, ptrdiff_t lanes, vec r, vec *wear)
{
    const vec boosted = vec_mul(r, vec_splat(norms->boost));
    const vec squares =
        vec_sub_product(vec_load_first(norms->squares + j, lanes), boosted, boosted);
    vec_store_first(norms->squares + j, squares, lanes);
    *wear = vec_max(*wear, vec_sub(vec_load_first(norms->floors + j, lanes), squares));
    return squares;
}

SPECIALIZED bool shows_wear(vec wear)
{
    return vec_first_greater(wear, vec_zero()) < WIDTH;
}

#endif
