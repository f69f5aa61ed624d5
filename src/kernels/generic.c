/* The kernels in plain C. */
#include "kernels/pairs.h"

#define KERNEL_NAME "generic"
#define KERNEL_TABLE slicot_lsq_generic_kernels

#include "kernels/loops/table.h"
