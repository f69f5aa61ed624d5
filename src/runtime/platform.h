/* What differs between operating systems, threads aside. */
#ifndef SLICOT_LSQ_PLATFORM_H
#define SLICOT_LSQ_PLATFORM_H

#include "kernels/kernels.h"

#include <errno.h>
#include <stdlib.h>

#if !defined(SLICOT_LSQ_NO_THREADS) && (defined(_WIN32) || defined(__unix__) || defined(__APPLE__))
#define SLICOT_LSQ_HAS_THREADS 1
#else
#define SLICOT_LSQ_HAS_THREADS 0
#endif

enum { LINE_BYTES = LINE * sizeof(double) };

/* Memory that starts a cache line, or null. bytes is a multiple of LINE_BYTES. The call will
 * succeed either way, so errno stays. */
static inline void *allocate_lines(size_t bytes)
{
    const int callers_errno = errno;
#ifdef _WIN32
    void *const memory = _aligned_malloc(bytes, LINE_BYTES);
#else
    void *const memory = aligned_alloc(LINE_BYTES, bytes);
#endif
    errno = callers_errno;
    return memory;
}

static inline void free_lines(void *memory)
{
#ifdef _WIN32
    _aligned_free(memory);
#else
    free(memory);
#endif
}

#endif
