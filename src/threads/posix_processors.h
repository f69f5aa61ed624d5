/* The processors that the calling thread may run on, which a thread that it starts inherits. */
#ifndef SLICOT_LSQ_POSIX_PROCESSORS_H
#define SLICOT_LSQ_POSIX_PROCESSORS_H

#include <limits.h>
#include <sched.h>
#include <unistd.h>

static inline int os_count_processors(void)
{
#if defined(__linux__) && !defined(__ANDROID__)
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : INT_MAX;
#elif defined(_SC_NPROCESSORS_ONLN)
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
#else
    return INT_MAX;
#endif
}

#endif
