/* The kernels that this processor can run. */
#include "kernels/kernels.h"

#include <string.h>

static bool is_named(const kernel_table *kernels, const char *name)
{
    return name != NULL && strcmp(name, kernels->name) == 0;
}

const kernel_table *slicot_lsq_widest_kernels(const char *cap)
{
    if (is_named(&slicot_lsq_generic_kernels, cap))
        return &slicot_lsq_generic_kernels;
#if defined(SLICOT_LSQ_X86_KERNELS)
    /* The compiler's feature test also asks whether the operating system saves the registers. */
    __builtin_cpu_init();
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (has_avx2 && has_avx512 && !is_named(&slicot_lsq_avx2_kernels, cap))
        return &slicot_lsq_avx512_kernels;
    return has_avx2 ? &slicot_lsq_avx2_kernels : &slicot_lsq_generic_kernels;
#elif defined(SLICOT_LSQ_NEON_KERNELS)
    return &slicot_lsq_neon_kernels;
#else
    return &slicot_lsq_generic_kernels;
#endif
}
