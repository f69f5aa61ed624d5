/* What the caller, the environment, the build and the processor choose. */
#ifndef SLICOT_LSQ_SETTINGS_H
#define SLICOT_LSQ_SETTINGS_H

#include "kernels/kernels.h"

/* The widest table that the processor and SLICOT_LSQ_KERNEL allow, chosen on the first call. */
const kernel_table *slicot_lsq_kernels(void);

/* Whether the tuned engine serves every routine: SLICOT_LSQ_ENGINE, read on the first call, or
 * else the build says so. */
bool slicot_lsq_is_all_tuned(void);

/* The most threads that calls may have at work: what was set, unless that is 0; else
 * SLICOT_LSQ_NUM_THREADS; else the BLAS's number; else 1. */
int slicot_lsq_thread_count(void);
void slicot_lsq_set_thread_count(int count);

#endif
