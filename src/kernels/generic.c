/* The kernels in plain C, on pairs that a compiler can keep in 128-bit registers.
 * The comments here define the vector operations for every instruction set. */
#include "kernels/compiler.h"
#include "kernels/kernels.h"

#include <stdint.h>
#include <string.h>

#define KERNEL_NAME "generic"
#define KERNEL_TABLE slicot_lsq_generic_kernels

/* A vector has WIDTH lanes. A product tile is TILE_VECTORS vectors by TILE_COLS columns, and a
 * tile of dot products WIDTH by DOT_COLS. SPLATS_FREELY if a load can fill every lane, as SSE2's
 * cannot. */
enum { WIDTH = 2, TILE_VECTORS = 2, TILE_COLS = 6, DOT_COLS = 6 };
enum { SPLATS_FREELY = 0 };

#ifdef HAS_GNU_EXTENSIONS
typedef struct {
    double lane __attribute__((vector_size(WIDTH * sizeof(double))));
} vec;
#define LANEWISE(a, op, b) ((vec){(a).lane op(b).lane})
#else
typedef struct {
    double lane[WIDTH];
} vec;
#define LANEWISE(a, op, b) ((vec){{(a).lane[0] op(b).lane[0], (a).lane[1] op(b).lane[1]}})
#endif

SPECIALIZED vec vec_splat(double x)
{
    return (vec){{x, x}};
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

/* The first count lanes, 1 <= count <= WIDTH; the others read as zero and touch no memory. */
SPECIALIZED vec vec_load_first(const double *p, ptrdiff_t count)
{
    return count > 1 ? vec_load(p) : (vec){{p[0], 0.0}};
}

SPECIALIZED void vec_store_first(double *p, vec v, ptrdiff_t count)
{
    if (count > 1)
        vec_store(p, v);
    else
        p[0] = v.lane[0];
}

/* v, kept from being loaded anew for each use, as gcc would where an operand may be in memory. */
SPECIALIZED vec vec_in_register(vec v)
{
    return v;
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

/* c + a b */
SPECIALIZED vec vec_add_product(vec c, vec a, vec b)
{
    return vec_add(c, vec_mul(a, b));
}

/* c - a b */
SPECIALIZED vec vec_sub_product(vec c, vec a, vec b)
{
    return vec_sub(c, vec_mul(a, b));
}

SPECIALIZED vec vec_max(vec a, vec b)
{
    return (vec){{a.lane[0] > b.lane[0] ? a.lane[0] : b.lane[0],
                  a.lane[1] > b.lane[1] ? a.lane[1] : b.lane[1]}};
}

SPECIALIZED double clamped_magnitude(double x)
{
    const double limit = SQUARES_CLAMP;
    int64_t bits = 0;
    int64_t limit_bits = 0;
    memcpy(&bits, &x, sizeof bits);
    memcpy(&limit_bits, &limit, sizeof limit_bits);
    return (bits & INT64_MAX) < limit_bits ? x : limit;
}

/* The lanes, of either sign, limited to about SQUARES_CLAMP. Comparing their bits as integers
 * catches a NaN without raising a flag. */
SPECIALIZED vec vec_clamp(vec v)
{
    return (vec){{clamped_magnitude(v.lane[0]), clamped_magnitude(v.lane[1])}};
}

/* The first count lanes from low and the others from high, 0 <= count <= WIDTH. */
SPECIALIZED vec vec_splice(vec low, vec high, ptrdiff_t count)
{
    return (vec){{count > 0 ? low.lane[0] : high.lane[0], count > 1 ? low.lane[1] : high.lane[1]}};
}

/* One lane, copied to all. */
SPECIALIZED vec vec_lane(vec v, ptrdiff_t lane)
{
    return vec_splat(lane == 0 ? v.lane[0] : v.lane[1]);
}

/* Lane i takes lane i + count, around the end; 0 < count < WIDTH. */
SPECIALIZED vec vec_rotate(vec v, ptrdiff_t count)
{
    return vec_splice(vec_lane(v, 1), vec_lane(v, 0), count);
}

SPECIALIZED double vec_scalar(vec v)
{
    return v.lane[0];
}

/* The first lane in which a > b, or WIDTH. */
SPECIALIZED int vec_first_greater(vec a, vec b)
{
    if (a.lane[0] > b.lane[0])
        return 0;
    return a.lane[1] > b.lane[1] ? 1 : WIDTH;
}

/* The first lane in which a = b, or WIDTH. */
SPECIALIZED int vec_first_equal(vec a, vec b)
{
    if (a.lane[0] == b.lane[0])
        return 0;
    return a.lane[1] == b.lane[1] ? 1 : WIDTH;
}

/* The sum of the lanes, in all. */
SPECIALIZED vec vec_sum(vec v)
{
    return vec_splat(v.lane[0] + v.lane[1]);
}

/* The largest lane, in all. */
SPECIALIZED vec vec_largest(vec v)
{
    return vec_max(vec_lane(v, 0), vec_lane(v, 1));
}

/* Lane i is the sum of v[i], rounded as vec_sum rounds it. */
SPECIALIZED vec vec_sums(const vec v[WIDTH])
{
    return (vec){{v[0].lane[0] + v[0].lane[1], v[1].lane[0] + v[1].lane[1]}};
}

SPECIALIZED void vec_transpose(vec v[WIDTH])
{
    const double lower = v[0].lane[1];
    v[0].lane[1] = v[1].lane[0];
    v[1].lane[0] = lower;
}

#include "kernels/loops/table.h"
