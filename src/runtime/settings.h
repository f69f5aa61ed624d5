/* What the environment, the build and the processor choose. */
#ifndef SLICOT_LSQ_SETTINGS_H
#define SLICOT_LSQ_SETTINGS_H

#include "kernels/kernels.h"

/* The widest table that the processor and SLICOT_LSQ_KERNEL allow, chosen on the first call. */
const kernel_table *slicot_lsq_kernels(void);

/* Whether the tuned engine serves every routine: SLICOT_LSQ_ENGINE, read on the first call, or
 * else the build says so. */
bool slicot_lsq_is_all_tuned(void);

#endif
