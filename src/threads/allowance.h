/* How many threads the program allows. */
#ifndef SLICOT_LSQ_ALLOWANCE_H
#define SLICOT_LSQ_ALLOWANCE_H

#include "runtime/platform.h"

/* The most threads that calls may have at work: what was set, unless that is 0; else
 * SLICOT_LSQ_NUM_THREADS; else the BLAS's number for a call from this thread; else 1. */
int slicot_lsq_thread_count(void);
void slicot_lsq_set_thread_count(int count);

#endif
