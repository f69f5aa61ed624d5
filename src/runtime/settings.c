#include "runtime/settings.h"

#include <stdlib.h>
#include <string.h>

#ifndef SLICOT_LSQ_TUNED_BY_DEFAULT
#define SLICOT_LSQ_TUNED_BY_DEFAULT 0
#endif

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

static bool reads_as_tuned(const char *name)
{
    if (name != NULL && strcmp(name, "tuned") == 0)
        return true;
    if (name != NULL && strcmp(name, "default") == 0)
        return false;
    return SLICOT_LSQ_TUNED_BY_DEFAULT;
}

atomic_int slicot_lsq_engine_choice;

engine_choice slicot_lsq_read_engine_choice(void)
{
    const engine_choice choice =
        reads_as_tuned(getenv("SLICOT_LSQ_ENGINE")) ? ALL_TUNED : AS_SLICOT;
    atomic_store_explicit(&slicot_lsq_engine_choice, (int)choice, memory_order_relaxed);
    return choice;
}
