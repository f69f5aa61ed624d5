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

/* The values of SLICOT_LSQ_ENGINE, which says who computes. */
typedef enum { NOT_READ, SETTING_lapack, SETTING_default, SETTING_tuned } engine_setting;

extern atomic_int slicot_lsq_chosen_setting;
engine_setting slicot_lsq_read_setting(void);

/* The environment's, read on the first call, or else the build's. */
static inline engine_setting chosen_setting(void)
{
    const int setting = atomic_load_explicit(&slicot_lsq_chosen_setting, memory_order_relaxed);
    return setting != NOT_READ ? (engine_setting)setting : slicot_lsq_read_setting();
}

const char *slicot_lsq_setting_name(engine_setting setting);

/* "slicot_lsq major.minor.patch", which every program that links a routine holds. */
extern const char slicot_lsq_identity[];

#endif
