/* The kernels on AVX-512F and AVX-512DQ. pairs.h says what each operation does. */
#include "kernels/kernels.h"

#if BUILT_KERNELS & KERNELS_avx512

#include "kernels/x86_intrinsics.h"

BEGIN_TARGET(AVX512_FEATURES)

#define KERNEL_NAME "avx512"
#define KERNEL_TABLE slicot_lsq_avx512_kernels
#define VEC_REGISTER "+v"

enum { WIDTH = 8, GROUP = 8, TILE_VECTORS = 4 };

#include "kernels/vec.h"

SPECIALIZED __mmask8 first_lanes(ptrdiff_t count)
{
    return (__mmask8)((1U << count) - 1);
}

SPECIALIZED vec vec_splat(double x)
{
    return _mm512_set1_pd(x);
}

SPECIALIZED vec vec_load_first(const double *p, ptrdiff_t count)
{
    if (__builtin_constant_p(count) && count == 1) /* a masked load would wait for a store */
        return (vec){*p};
    return count == WIDTH ? vec_load(p) : (vec)_mm512_maskz_loadu_pd(first_lanes(count), p);
}

SPECIALIZED void vec_store_first(double *p, vec v, ptrdiff_t count)
{
    if (count == WIDTH)
        vec_store(p, v);
    else if (__builtin_constant_p(count) && count == 1)
        *p = vec_scalar(v);
    else
        _mm512_mask_storeu_pd(p, first_lanes(count), v);
}

SPECIALIZED vec vec_load_last(const double *p, ptrdiff_t count)
{
    return _mm512_maskz_loadu_pd((__mmask8)~first_lanes(WIDTH - count), before(p, WIDTH - count));
}

SPECIALIZED void vec_store_last(double *p, vec v, ptrdiff_t count)
{
    _mm512_mask_storeu_pd(before(p, WIDTH - count), (__mmask8)~first_lanes(WIDTH - count), v);
}

SPECIALIZED vec vec_add_product(vec c, vec a, vec b)
{
    return _mm512_fmadd_pd(a, b, c);
}

/* Zen 5 takes up to a quarter longer over two fused operations and a store. */
SPECIALIZED vec vec_add_term(vec sum, vec a, vec b)
{
    return vec_add(sum, vec_mul(a, b));
}

SPECIALIZED vec vec_sub_product(vec c, vec a, vec b)
{
    return _mm512_fnmadd_pd(a, b, c);
}

SPECIALIZED vec vec_max(vec a, vec b)
{
    return _mm512_max_pd(a, b);
}

SPECIALIZED vec vec_clamp(vec v)
{
    return _mm512_castsi512_pd(_mm512_min_epi64(_mm512_castpd_si512(_mm512_abs_pd(v)),
                                                _mm512_castpd_si512(vec_splat(SQUARES_CLAMP))));
}

SPECIALIZED vec vec_splice(vec low, vec high, ptrdiff_t count)
{
    return _mm512_mask_blend_pd(first_lanes(count), high, low);
}

SPECIALIZED vec vec_lane(vec v, ptrdiff_t lane)
{
    return _mm512_permutexvar_pd(_mm512_set1_epi64(lane), v);
}

SPECIALIZED int vec_first_greater(vec a, vec b)
{
    return __builtin_ctz((unsigned)_mm512_cmp_pd_mask(a, b, _CMP_GT_OQ) | 1U << WIDTH);
}

SPECIALIZED int vec_first_equal(vec a, vec b)
{
    return __builtin_ctz((unsigned)_mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ) | 1U << WIDTH);
}

SPECIALIZED vec vec_sum(vec v)
{
    const vec halves = vec_add(v, _mm512_shuffle_f64x2(v, v, 0x4e));
    const vec pairs = vec_add(halves, _mm512_permutex_pd(halves, 0x4e));
    return vec_add(pairs, _mm512_permute_pd(pairs, 0x55));
}

SPECIALIZED vec vec_largest(vec v)
{
    const vec pairs = vec_max(v, _mm512_permute_pd(v, 0x55));
    const vec halves = vec_max(pairs, _mm512_permutex_pd(pairs, 0x4e));
    return vec_max(halves, _mm512_shuffle_f64x2(halves, halves, 0x4e));
}

/* Pairs of lanes number 0 and 2 of a, then of b. */
SPECIALIZED vec even_pairs(vec a, vec b)
{
    return _mm512_shuffle_f64x2(a, b, 0x88);
}

SPECIALIZED vec odd_pairs(vec a, vec b)
{
    return _mm512_shuffle_f64x2(a, b, 0xdd);
}

SPECIALIZED vec fold_halves(vec a, vec b)
{
    return vec_add(_mm512_shuffle_f64x2(a, b, 0x44), _mm512_shuffle_f64x2(a, b, 0xee));
}

SPECIALIZED vec fold_pairs(vec a, vec b)
{
    return vec_add(even_pairs(a, b), odd_pairs(a, b));
}

SPECIALIZED vec vec_sums(const vec v[WIDTH])
{
    const vec even = fold_pairs(fold_halves(v[0], v[2]), fold_halves(v[4], v[6]));
    const vec odd = fold_pairs(fold_halves(v[1], v[3]), fold_halves(v[5], v[7]));
    return vec_add(_mm512_unpacklo_pd(even, odd), _mm512_unpackhi_pd(even, odd));
}

/* Three perfect unshuffles: of lanes once, then of pairs twice. */
SPECIALIZED void vec_transpose(vec v[WIDTH])
{
    vec once[WIDTH];
    vec twice[WIDTH];
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH / 2; i++) {
        once[i] = _mm512_unpacklo_pd(v[2 * i], v[2 * i + 1]);
        once[i + WIDTH / 2] = _mm512_unpackhi_pd(v[2 * i], v[2 * i + 1]);
    }
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH / 2; i++) {
        twice[i] = even_pairs(once[2 * i], once[2 * i + 1]);
        twice[i + WIDTH / 2] = odd_pairs(once[2 * i], once[2 * i + 1]);
    }
    UNROLL
    for (ptrdiff_t i = 0; i < WIDTH / 2; i++) {
        v[i] = even_pairs(twice[2 * i], twice[2 * i + 1]);
        v[i + WIDTH / 2] = odd_pairs(twice[2 * i], twice[2 * i + 1]);
    }
}

#include "kernels/loops/table.h"

END_TARGET

#endif
