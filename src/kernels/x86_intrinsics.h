/* The intrinsics up to AVX-512, whatever the compiler's flags. */
#ifndef SLICOT_LSQ_X86_INTRINSICS_H
#define SLICOT_LSQ_X86_INTRINSICS_H

#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

/* clang-cl has included only those that its flags allow. Each of these needs the ones before it. */
#if defined(__clang__) && defined(_MSC_VER)
/* clang-format off */
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <fmaintrin.h>
#include <avx512fintrin.h>
#include <avx512dqintrin.h>
/* clang-format on */
#endif

/* From LLVM 18 to 21, 512-bit registers are a feature of their own, which the others reject.
 * Vendors number their releases differently, so a header that came with 18 tells. */
#if defined(__clang__) && __clang_major__ < 22
#if __has_include(<usermsrintrin.h>)
#define AVX512_FEATURES "avx512f,avx512dq,fma,evex512"
#endif
#endif
#ifndef AVX512_FEATURES
#define AVX512_FEATURES "avx512f,avx512dq,fma"
#endif

/* Where a masked vector starts. That may be outside the array, so it is found as an integer. */
static inline double *before(const double *p, ptrdiff_t words)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return (double *)((uintptr_t)p - (uintptr_t)words * sizeof *p);
}

#endif
