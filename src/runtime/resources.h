/* What the tuned engine computes with, for the length of one call. */
#ifndef SLICOT_LSQ_RESOURCES_H
#define SLICOT_LSQ_RESOURCES_H

#include "runtime/scratch.h"

typedef struct {
    const kernel_table *kernels;
    struct thread_team *team;
    scratch scratch;
} resources;

#endif
