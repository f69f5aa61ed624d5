/* What the environment, the build and the processor choose. */
#ifndef SLICOT_LSQ_SETTINGS_H
#define SLICOT_LSQ_SETTINGS_H

#include "kernels/kernels.h"

/* The widest table that the processor and SLICOT_LSQ_KERNEL allow, chosen on the first call. */
const kernel_table *slicot_lsq_kernels(void);

#endif
