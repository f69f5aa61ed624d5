#include "runtime/settings.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

const kernel_table *slicot_lsq_kernels(void)
{
    /* Threads that race here store the same pointer to constant data. */
    static _Atomic(const kernel_table *) chosen;
    const kernel_table *kernels = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (kernels == NULL) {
        kernels = slicot_lsq_widest_kernels(getenv("SLICOT_LSQ_KERNEL"));
        atomic_store_explicit(&chosen, kernels, memory_order_relaxed);
    }
    return kernels;
}
