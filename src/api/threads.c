/* The caller's say over threads. */
#include "slicot_lsq.h"
#include "threads/allowance.h"

#include <limits.h>

void slicot_lsq_set_threads(slicot_lsq_int count)
{
    slicot_lsq_set_thread_count((int)smaller(larger((ptrdiff_t)count, 0), INT_MAX));
}

slicot_lsq_int slicot_lsq_threads(void)
{
    return slicot_lsq_thread_count();
}
