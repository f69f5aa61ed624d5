/* glibc keeps a thread's static thread-local data in the stack that was asked for. */
#ifndef SLICOT_LSQ_POSIX_STACK_H
#define SLICOT_LSQ_POSIX_STACK_H

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__GLIBC__)

static inline void *do_nothing(void *argument)
{
    return argument;
}

/* glibc refuses too small a stack with EINVAL before it tries to map one. With a guard of half the
 * address space, a stack that passes starts no thread either, unless addresses are of 32 bits. */
static inline bool is_too_small_a_stack(size_t bytes)
{
    pthread_attr_t probe;
    pthread_t thread;
    pthread_attr_init(&probe);
    pthread_attr_setguardsize(&probe, SIZE_MAX / 2);
    pthread_attr_setstacksize(&probe, bytes);
    const int error = pthread_create(&thread, &probe, do_nothing, NULL);
    pthread_attr_destroy(&probe);
    return (error == 0 ? pthread_join(thread, NULL) : error) == EINVAL;
}

/* An upper bound. Asking the loader would take a lock that the program may hold. */
static inline size_t bytes_taken_from_stack(void)
{
    size_t bytes = (size_t)128 * 1024;
    while (bytes < INT32_MAX / 2 && is_too_small_a_stack(bytes))
        bytes += bytes / 8;
    return bytes;
}

#else

static inline size_t bytes_taken_from_stack(void)
{
    return 0;
}

#endif
#endif
