/* What the tuned code computes with. */
#ifndef SLICOT_LSQ_RESOURCES_H
#define SLICOT_LSQ_RESOURCES_H

#include "runtime/scratch.h"
#include "threads/team.h"

typedef struct {
    const kernel_table *kernels;
    thread_team *team;
    scratch scratch;
} resources;

#endif
