#include "runtime/settings.h"

#include <stdlib.h>
#include <string.h>

#ifndef SLICOT_LSQ_TUNED_BY_DEFAULT
#define SLICOT_LSQ_TUNED_BY_DEFAULT 0
#endif

/* Threads that race to choose store the same value. */
_Atomic(const kernel_table *) slicot_lsq_chosen_kernels;

const kernel_table *slicot_lsq_choose_kernels(void)
{
    const kernel_table *const kernels = slicot_lsq_widest_kernels(getenv("SLICOT_LSQ_KERNEL"));
    atomic_store_explicit(&slicot_lsq_chosen_kernels, kernels, memory_order_relaxed);
    return kernels;
}

atomic_int slicot_lsq_engine_choice;

engine_choice slicot_lsq_read_engine_choice(void)
{
    const char *const name = getenv("SLICOT_LSQ_ENGINE");
    engine_choice choice = SLICOT_LSQ_TUNED_BY_DEFAULT ? ALL_TUNED : AS_SLICOT;
    if (name != NULL && strcmp(name, "tuned") == 0)
        choice = ALL_TUNED;
    if (name != NULL && strcmp(name, "default") == 0)
        choice = AS_SLICOT;
    atomic_store_explicit(&slicot_lsq_engine_choice, (int)choice, memory_order_relaxed);
    return choice;
}
