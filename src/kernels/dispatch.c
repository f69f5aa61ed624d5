/* The one-time choice of kernels. */
#include "kernels/kernels.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#ifdef SLICOT_LSQ_X86_KERNELS
static bool is_named(const kernel_table *kernels, const char *name)
{
    return name != NULL && strcmp(name, kernels->name) == 0;
}

/* The compiler's feature test also asks whether the operating system saves the wide registers. */
static const kernel_table *choose_kernels(void)
{
    const char *const cap = getenv("SLICOT_LSQ_KERNEL");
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
static const kernel_table *choose_kernels(void)
{
    return &slicot_lsq_generic_kernels;
}
#endif

const kernel_table *slicot_lsq_kernels(void)
{
    /* Threads that race here store the same pointer to constant data. */
    static _Atomic(const kernel_table *) chosen;
    const kernel_table *kernels = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (kernels == NULL) {
        kernels = choose_kernels();
        atomic_store_explicit(&chosen, kernels, memory_order_relaxed);
    }
    return kernels;
}
