/* A vector of WIDTH lanes, and the operations that are alike on every instruction set. The source
 * of an instruction set defines WIDTH first, and the other operations after. */
#ifndef SLICOT_LSQ_VEC_H
#define SLICOT_LSQ_VEC_H

#include "kernels/kernels.h"

#include <stdint.h>
#include <string.h>

#ifdef HAS_GNU_EXTENSIONS
typedef double vec __attribute__((vector_size(WIDTH * sizeof(double))));
#define LANE(v, i) (v)[i]
#define LANEWISE(a, op, b) ((a)op(b))
#else /* only the portable kernels are built */
typedef struct {
    double lane[2];
} vec;
#define LANE(v, i) (v).lane[i]
#define LANEWISE(a, op, b) ((vec){{LANE(a, 0) op LANE(b, 0), LANE(a, 1) op LANE(b, 1)}})
#endif

enum { RUN_ROWS = RUN_WORDS / GROUP };

_Static_assert(RUN_ROWS > 0 && SLAB_MIN_ROWS % RUN_ROWS == 0, "a slab has whole runs");

/* A count that is under WIDTH. Told so, the compiler leaves out the code for a whole vector. */
SPECIALIZED ptrdiff_t few_lanes(ptrdiff_t count)
{
    return count & (WIDTH - 1);
}

SPECIALIZED vec vec_zero(void)
{
    return (vec){0.0}; /* clang 14 would convert an integer zero at run time */
}

SPECIALIZED double vec_scalar(vec v)
{
    return LANE(v, 0);
}

SPECIALIZED vec vec_load(const double *p)
{
    vec v;
    memcpy(&v, p, sizeof v);
    return v;
}

SPECIALIZED void vec_store(double *p, vec v)
{
    memcpy(p, &v, sizeof v);
}

SPECIALIZED vec vec_add(vec a, vec b)
{
    return LANEWISE(a, +, b);
}

SPECIALIZED vec vec_sub(vec a, vec b)
{
    return LANEWISE(a, -, b);
}

SPECIALIZED vec vec_div(vec a, vec b)
{
    return LANEWISE(a, /, b);
}

SPECIALIZED vec vec_mul(vec a, vec b)
{
    return LANEWISE(a, *, b);
}

/* c - w u, as a reflector takes it from a column. The product is rounded, so that equal rows can
 * cancel to an exact zero, as they do on the reference BLAS. */
SPECIALIZED vec vec_update(vec c, vec u, vec w)
{
    return vec_sub(c, vec_mul(u, w));
}

/* Lane i is *p[i]. */
SPECIALIZED vec vec_gather(double *const p[WIDTH])
{
    vec v = vec_zero();
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH; i++)
        LANE(v, i) = *p[i];
    return v;
}

SPECIALIZED void vec_scatter(double *const p[WIDTH], vec v)
{
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH; i++)
        *p[i] = LANE(v, i);
}

/* v, kept from being loaded anew for each use, as gcc would where an operand may be in memory. */
SPECIALIZED vec vec_in_register(vec v)
{
#ifdef VEC_REGISTER
    __asm__("" : VEC_REGISTER(v));
#endif
    return v;
}

#endif
