/* The kernels that this processor can run. */
#include "kernels/kernels.h"

#include <string.h>

#ifdef SLICOT_LSQ_X86_KERNELS
static bool is_named(const kernel_table *kernels, const char *name)
{
    return name != NULL && strcmp(name, kernels->name) == 0;
}

/* The compiler's feature test also asks whether the operating system saves the wide registers. */
const kernel_table *slicot_lsq_widest_kernels(const char *cap)
{
    __builtin_cpu_init();
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");

    if (!has_avx2 || is_named(&slicot_lsq_generic_kernels, cap))
        return &slicot_lsq_generic_kernels;
    if (!has_avx512 || is_named(&slicot_lsq_avx2_kernels, cap))
        return &slicot_lsq_avx2_kernels;
    return &slicot_lsq_avx512_kernels;
}
#else
const kernel_table *slicot_lsq_widest_kernels(const char *cap)
{
    (void)cap;
    return &slicot_lsq_generic_kernels;
}
#endif
