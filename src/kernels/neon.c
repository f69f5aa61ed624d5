/* The kernels on AArch64's NEON. pairs.h says what each operation does. */
#include "kernels/kernels.h"

#if BUILT_KERNELS & KERNELS_neon

#include <arm_neon.h>

#define KERNEL_NAME "neon"
#define KERNEL_TABLE slicot_lsq_neon_kernels

enum { WIDTH = 2, GROUP = 4, TILE_VECTORS = 4 };

#include "kernels/vec.h"

SPECIALIZED vec vec_splat(double x)
{
    return vdupq_n_f64(x);
}

SPECIALIZED vec vec_load_first(const double *p, ptrdiff_t count)
{
    return count == WIDTH ? vec_load(p) : (vec)vcombine_f64(vld1_f64(p), vdup_n_f64(0.0));
}

SPECIALIZED void vec_store_first(double *p, vec v, ptrdiff_t count)
{
    if (count == WIDTH)
        vec_store(p, v);
    else
        vst1_f64(p, vget_low_f64(v));
}

SPECIALIZED vec vec_load_last(const double *p, ptrdiff_t count)
{
    return vcombine_f64(vdup_n_f64(0.0), vld1_f64(p + count - 1));
}

SPECIALIZED void vec_store_last(double *p, vec v, ptrdiff_t count)
{
    vst1_f64(p + count - 1, vget_high_f64(v));
}

SPECIALIZED vec vec_add_product(vec c, vec a, vec b)
{
    return vfmaq_f64(c, a, b);
}

SPECIALIZED vec vec_add_term(vec sum, vec a, vec b)
{
    return vec_add_product(sum, a, b);
}

SPECIALIZED vec vec_sub_product(vec c, vec a, vec b)
{
    return vfmsq_f64(c, a, b);
}

SPECIALIZED vec vec_max(vec a, vec b)
{
    return vbslq_f64(vcgtq_f64(a, b), a, b);
}

SPECIALIZED vec vec_clamp(vec v)
{
    const vec limit = vec_splat(SQUARES_CLAMP);
    const uint64x2_t is_under =
        vcltq_u64(vreinterpretq_u64_f64(vabsq_f64(v)), vreinterpretq_u64_f64(limit));
    return vbslq_f64(is_under, v, limit);
}

SPECIALIZED vec vec_splice(vec low, vec high, ptrdiff_t count)
{
    const int64x2_t lanes = vcombine_s64(vcreate_s64(0), vcreate_s64(1));
    return vbslq_f64(vcltq_s64(lanes, vdupq_n_s64(count)), low, high);
}

SPECIALIZED vec vec_lane(vec v, ptrdiff_t lane)
{
    return lane == 0 ? vdupq_laneq_f64(v, 0) : vdupq_laneq_f64(v, 1);
}

SPECIALIZED int first_set(uint64x2_t comparison)
{
    if (vgetq_lane_u64(comparison, 0) != 0)
        return 0;
    return vgetq_lane_u64(comparison, 1) != 0 ? 1 : WIDTH;
}

SPECIALIZED int vec_first_greater(vec a, vec b)
{
    return first_set(vcgtq_f64(a, b));
}

SPECIALIZED int vec_first_equal(vec a, vec b)
{
    return first_set(vceqq_f64(a, b));
}

SPECIALIZED vec vec_sum(vec v)
{
    return vpaddq_f64(v, v);
}

SPECIALIZED vec vec_largest(vec v)
{
    return vpmaxq_f64(v, v);
}

SPECIALIZED vec vec_sums(const vec v[WIDTH])
{
    return vpaddq_f64(v[0], v[1]);
}

SPECIALIZED void vec_transpose(vec v[WIDTH])
{
    const vec first_lanes = vzip1q_f64(v[0], v[1]);
    v[1] = vzip2q_f64(v[0], v[1]);
    v[0] = first_lanes;
}

#include "kernels/loops/table.h"

#endif
