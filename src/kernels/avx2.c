/* The kernels on AVX2 and FMA. pairs.h says what each operation does. */
#include "kernels/kernels.h"

#if BUILT_KERNELS & KERNELS_avx2

#include "kernels/x86_intrinsics.h"

BEGIN_TARGET("avx2,fma")

#define KERNEL_NAME "avx2"
#define KERNEL_TABLE slicot_lsq_avx2_kernels
#define VEC_REGISTER "+x"

enum { WIDTH = 4, GROUP = 4, TILE_VECTORS = 2 };

#include "kernels/vec.h"

SPECIALIZED __m256i first_lanes(ptrdiff_t count)
{
    static const int64_t ramp[2 * WIDTH] = {-1, -1, -1, -1, 0, 0, 0, 0};
    return _mm256_loadu_si256((const __m256i *)(ramp + WIDTH - count));
}

SPECIALIZED vec vec_splat(double x)
{
    return _mm256_set1_pd(x);
}

SPECIALIZED vec vec_load_first(const double *p, ptrdiff_t count)
{
    if (__builtin_constant_p(count) && count == 1) /* a masked load would wait for a store */
        return (vec){*p};
    return count == WIDTH ? vec_load(p) : (vec)_mm256_maskload_pd(p, first_lanes(count));
}

/* In pieces, because AMD processors run the masked store in microcode. */
SPECIALIZED void vec_store_first(double *p, vec v, ptrdiff_t count)
{
    if (count == WIDTH) {
        vec_store(p, v);
    } else if (count == 1) {
        _mm_store_sd(p, _mm256_castpd256_pd128(v));
    } else {
        _mm_storeu_pd(p, _mm256_castpd256_pd128(v));
        if (count == 3)
            _mm_store_sd(p + 2, _mm256_extractf128_pd(v, 1));
    }
}

SPECIALIZED vec vec_load_last(const double *p, ptrdiff_t count)
{
    static const int64_t ramp[2 * WIDTH] = {0, 0, 0, 0, -1, -1, -1, -1};
    return _mm256_maskload_pd(before(p, WIDTH - count),
                              _mm256_loadu_si256((const __m256i *)(ramp + count)));
}

SPECIALIZED void vec_store_last(double *p, vec v, ptrdiff_t count)
{
    const __m128d high = _mm256_extractf128_pd(v, 1);
    if (count == 1) {
        _mm_storeh_pd(p, high);
    } else {
        _mm_storeu_pd(p + count - 2, high);
        if (count == 3)
            _mm_storeh_pd(p, _mm256_castpd256_pd128(v));
    }
}

SPECIALIZED vec vec_add_product(vec c, vec a, vec b)
{
    return _mm256_fmadd_pd(a, b, c);
}

/* Zen 3 takes a third longer over two fused operations and a store. */
SPECIALIZED vec vec_add_term(vec sum, vec a, vec b)
{
    return vec_add(sum, vec_mul(a, b));
}

SPECIALIZED vec vec_sub_product(vec c, vec a, vec b)
{
    return _mm256_fnmadd_pd(a, b, c);
}

SPECIALIZED vec vec_max(vec a, vec b)
{
    return _mm256_max_pd(a, b);
}

/* There is no 64-bit minimum: limit the upper halves, which hold the exponents. */
SPECIALIZED vec vec_clamp(vec v)
{
    const __m256i limit = _mm256_or_si256(_mm256_castpd_si256(vec_splat(SQUARES_CLAMP)),
                                          _mm256_set1_epi64x(UINT32_MAX));
    const __m256i magnitude = _mm256_castpd_si256(_mm256_andnot_pd(vec_splat(-0.0), v));
    return _mm256_castsi256_pd(_mm256_min_epu32(magnitude, limit));
}

SPECIALIZED vec vec_splice(vec low, vec high, ptrdiff_t count)
{
    return _mm256_blendv_pd(high, low, _mm256_castsi256_pd(first_lanes(count)));
}

SPECIALIZED vec vec_lane(vec v, ptrdiff_t lane)
{
    const __m256i halves = _mm256_set1_epi64x(((2 * lane + 1) << 32) + 2 * lane);
    return _mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(v), halves));
}

SPECIALIZED int first_set(vec comparison)
{
    return __builtin_ctz((unsigned)_mm256_movemask_pd(comparison) | 1U << WIDTH);
}

SPECIALIZED int vec_first_greater(vec a, vec b)
{
    return first_set(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
}

SPECIALIZED int vec_first_equal(vec a, vec b)
{
    return first_set(_mm256_cmp_pd(a, b, _CMP_EQ_OQ));
}

SPECIALIZED vec vec_sum(vec v)
{
    const vec halves = vec_add(v, _mm256_permute2f128_pd(v, v, 0x01));
    return vec_add(halves, _mm256_permute_pd(halves, 0x5));
}

SPECIALIZED vec vec_largest(vec v)
{
    const vec pairs = vec_max(v, _mm256_permute_pd(v, 0x5));
    return vec_max(pairs, _mm256_permute2f128_pd(pairs, pairs, 0x01));
}

SPECIALIZED vec fold_halves(vec a, vec b)
{
    return vec_add(_mm256_blend_pd(a, b, 0xc), _mm256_permute2f128_pd(a, b, 0x21));
}

SPECIALIZED vec vec_sums(const vec v[WIDTH])
{
    const vec even = fold_halves(v[0], v[2]);
    const vec odd = fold_halves(v[1], v[3]);
    return vec_add(_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd));
}

SPECIALIZED void vec_transpose(vec v[WIDTH])
{
    const vec even_low = _mm256_unpacklo_pd(v[0], v[1]);
    const vec odd_low = _mm256_unpackhi_pd(v[0], v[1]);
    const vec even_high = _mm256_unpacklo_pd(v[2], v[3]);
    const vec odd_high = _mm256_unpackhi_pd(v[2], v[3]);
    v[0] = _mm256_permute2f128_pd(even_low, even_high, 0x20);
    v[1] = _mm256_permute2f128_pd(odd_low, odd_high, 0x20);
    v[2] = _mm256_permute2f128_pd(even_low, even_high, 0x31);
    v[3] = _mm256_permute2f128_pd(odd_low, odd_high, 0x31);
}

#include "kernels/loops/table.h"

END_TARGET

#endif
