/* The kernels that this processor can run. */
#include "kernels/kernels.h"

#include <string.h>

#if BUILT_KERNELS & (KERNELS_avx2 | KERNELS_avx512)
#include <cpuid.h>

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* The widest instruction set whose registers the operating system also saves. */
static int widest_x86(void)
{
    enum { YMM_STATE = 0x06, ZMM_STATE = 0xe6 };
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX | bit_FMA) ||
        !__get_cpuid_count(7, 0, &a, &b, &c, &d))
        return KERNELS_generic;
    unsigned saved = 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has_all(saved, YMM_STATE) || !has_all(b, bit_AVX2))
        return KERNELS_generic;
    return has_all(saved, ZMM_STATE) && has_all(b, bit_AVX512F | bit_AVX512DQ) ? KERNELS_avx512
                                                                               : KERNELS_avx2;
}
#endif

const kernel_table *slicot_lsq_widest_kernels(const char *cap)
{
    if (cap != NULL && strcmp(cap, "generic") == 0)
        return &slicot_lsq_generic_kernels;
#if BUILT_KERNELS & KERNELS_avx512
    if (widest_x86() == KERNELS_avx512 && (cap == NULL || strcmp(cap, "avx2") != 0))
        return &slicot_lsq_avx512_kernels;
#endif
#if BUILT_KERNELS & KERNELS_avx2
    if (widest_x86() >= KERNELS_avx2)
        return &slicot_lsq_avx2_kernels;
#endif
#if BUILT_KERNELS & KERNELS_neon
    return &slicot_lsq_neon_kernels;
#else
    return &slicot_lsq_generic_kernels;
#endif
}
