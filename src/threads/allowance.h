/* How many threads the program allows. */
#ifndef SLICOT_LSQ_ALLOWANCE_H
#define SLICOT_LSQ_ALLOWANCE_H

#include "runtime/platform.h"

#include <stdint.h>

/* The most threads that calls may have at work: what was set, unless that is 0; else
 * SLICOT_LSQ_NUM_THREADS; else the BLAS's number for a call from this thread; else 1. */
int slicot_lsq_thread_count(void);
void slicot_lsq_set_thread_count(int count);

/* Adds change to the number of threads at work in all large calls, unless that would pass most.
 * The number is kept with its process, so that a forked child starts from none. */
bool slicot_lsq_count_threads(uint32_t process, int change, int most);

#endif
