/* What the environment, the build and the processor choose. */
#ifndef SLICOT_LSQ_SETTINGS_H
#define SLICOT_LSQ_SETTINGS_H

#include "kernels/kernels.h"

#include <stdatomic.h>

extern _Atomic(const kernel_table *) slicot_lsq_chosen_kernels;
const kernel_table *slicot_lsq_choose_kernels(void);

/* The widest table that the processor and SLICOT_LSQ_KERNEL allow, chosen on the first call. */
static inline const kernel_table *slicot_lsq_kernels(void)
{
    const kernel_table *const kernels =
        atomic_load_explicit(&slicot_lsq_chosen_kernels, memory_order_relaxed);
    return kernels != NULL ? kernels : slicot_lsq_choose_kernels();
}

typedef enum { NOT_READ, AS_SLICOT, ALL_TUNED } engine_choice;

extern atomic_int slicot_lsq_engine_choice;
engine_choice slicot_lsq_read_engine_choice(void);

/* Whether the tuned engine serves every routine: SLICOT_LSQ_ENGINE, read on the first call, or
 * else the build says so. */
static inline bool is_tuned_throughout(void)
{
    const int choice = atomic_load_explicit(&slicot_lsq_engine_choice, memory_order_relaxed);
    return choice == ALL_TUNED ||
           (choice == NOT_READ && slicot_lsq_read_engine_choice() == ALL_TUNED);
}

#endif
