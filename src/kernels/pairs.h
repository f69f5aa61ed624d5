/* The operations in plain C, on pairs that a compiler can keep in 128-bit registers.
 * The comments here say what each does on every instruction set. */
#ifndef SLICOT_LSQ_PAIRS_H
#define SLICOT_LSQ_PAIRS_H

#include "kernels/magnitudes.h"

/* A vector has WIDTH lanes. A pass takes GROUP columns at a time, with three registers for each.
 * Back substitution's tile is TILE_VECTORS vectors high. */
enum { WIDTH = 2, GROUP = 4, TILE_VECTORS = 2 };

#include "kernels/vec.h"

SPECIALIZED vec pair_of(double low, double high)
{
    vec v = vec_zero();
    LANE(v, 0) = low;
    LANE(v, 1) = high;
    return v;
}

SPECIALIZED vec vec_splat(double x)
{
    return pair_of(x, x);
}

/* The first count lanes, 1 <= count <= WIDTH; the others read as zero and touch no memory. */
SPECIALIZED vec vec_load_first(const double *p, ptrdiff_t count)
{
    return count > 1 ? vec_load(p) : pair_of(p[0], 0.0);
}

SPECIALIZED void vec_store_first(double *p, vec v, ptrdiff_t count)
{
    if (count > 1)
        vec_store(p, v);
    else
        p[0] = LANE(v, 0);
}

/* The last count lanes, from p on; 1 <= count < WIDTH. */
SPECIALIZED vec vec_load_last(const double *p, ptrdiff_t count)
{
    return pair_of(0.0, p[count - 1]);
}

SPECIALIZED void vec_store_last(double *p, vec v, ptrdiff_t count)
{
    p[count - 1] = LANE(v, 1);
}

/* c + a b */
SPECIALIZED vec vec_add_product(vec c, vec a, vec b)
{
    return vec_add(c, vec_mul(a, b));
}

/* The same for a term of a dot product, in a loop that also stores. */
SPECIALIZED vec vec_add_term(vec sum, vec a, vec b)
{
    return vec_add_product(sum, a, b);
}

/* c - a b */
SPECIALIZED vec vec_sub_product(vec c, vec a, vec b)
{
    return vec_sub(c, vec_mul(a, b));
}

SPECIALIZED vec vec_max(vec a, vec b)
{
    return pair_of(LANE(a, 0) > LANE(b, 0) ? LANE(a, 0) : LANE(b, 0),
                   LANE(a, 1) > LANE(b, 1) ? LANE(a, 1) : LANE(b, 1));
}

SPECIALIZED double clamped(double x)
{
    return magnitude_bits(x) < magnitude_bits(SQUARES_CLAMP) ? x : SQUARES_CLAMP;
}

/* The lanes, of either sign, limited to about SQUARES_CLAMP. Comparing their bits as integers
 * catches a NaN without raising a flag. */
SPECIALIZED vec vec_clamp(vec v)
{
    return pair_of(clamped(LANE(v, 0)), clamped(LANE(v, 1)));
}

/* The first count lanes from low and the others from high, 0 <= count <= WIDTH. */
SPECIALIZED vec vec_splice(vec low, vec high, ptrdiff_t count)
{
    return pair_of(count > 0 ? LANE(low, 0) : LANE(high, 0),
                   count > 1 ? LANE(low, 1) : LANE(high, 1));
}

/* One lane, copied to all. */
SPECIALIZED vec vec_lane(vec v, ptrdiff_t lane)
{
    return vec_splat(lane == 0 ? LANE(v, 0) : LANE(v, 1));
}

/* The first lane in which a > b, or WIDTH. */
SPECIALIZED int vec_first_greater(vec a, vec b)
{
    if (LANE(a, 0) > LANE(b, 0))
        return 0;
    return LANE(a, 1) > LANE(b, 1) ? 1 : WIDTH;
}

/* The first lane in which a = b, or WIDTH. */
SPECIALIZED int vec_first_equal(vec a, vec b)
{
    if (LANE(a, 0) == LANE(b, 0))
        return 0;
    return LANE(a, 1) == LANE(b, 1) ? 1 : WIDTH;
}

/* The sum of the lanes, in all. The upper half is added to the lower until one lane is left, so
 * that a rotation of the lanes changes no bit. */
SPECIALIZED vec vec_sum(vec v)
{
    return vec_splat(LANE(v, 0) + LANE(v, 1));
}

/* The largest lane, in all. */
SPECIALIZED vec vec_largest(vec v)
{
    return vec_max(vec_lane(v, 0), vec_lane(v, 1));
}

/* Lane i is the sum of v[i], rounded as vec_sum rounds it. */
SPECIALIZED vec vec_sums(const vec v[WIDTH])
{
    return pair_of(LANE(v[0], 0) + LANE(v[0], 1), LANE(v[1], 0) + LANE(v[1], 1));
}

SPECIALIZED void vec_transpose(vec v[WIDTH])
{
    const vec first_lanes = pair_of(LANE(v[0], 0), LANE(v[1], 0));
    v[1] = pair_of(LANE(v[0], 1), LANE(v[1], 1));
    v[0] = first_lanes;
}

#endif
