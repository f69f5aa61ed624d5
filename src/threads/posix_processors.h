/* The processors that the program was given. */
#ifndef SLICOT_LSQ_POSIX_PROCESSORS_H
#define SLICOT_LSQ_POSIX_PROCESSORS_H

#include "kernels/compiler.h"
#include "threads/host_symbols.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <unistd.h>

static inline int online_processors(void)
{
#ifdef _SC_NPROCESSORS_ONLN
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
#else
    return INT_MAX;
#endif
}

#if defined(__linux__) && !defined(__ANDROID__)

#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
#pragma weak pthread_setaffinity_np /* it comes with pthread_create */
#endif

typedef struct {
    bool is_inherited; /* a new thread has the set without being told */
    cpu_set_t set;
} os_processors;

typedef int place_size_getter(int place);
typedef void place_getter(int place, int *processors);

OPTIONAL_NUMBER(omp_get_num_places);
OPTIONAL_NUMBER(omp_get_num_procs);
OPTIONAL_FUNCTION(place_size_getter, omp_get_place_num_procs);
OPTIONAL_FUNCTION(place_getter, omp_get_place_proc_ids);

/* Inlined, its array would lie on the stack under every shared loop. */
OUT_OF_LINE void read_place(int place, cpu_set_t *set)
{
    int processors[CPU_SETSIZE];
    const int count = omp_get_place_num_procs(place);
    if (count <= CPU_SETSIZE)
        omp_get_place_proc_ids(place, processors);
    CPU_ZERO(set);
    for (int i = 0; i < count && count <= CPU_SETSIZE; i++)
        CPU_SET((size_t)processors[i], set);
}

/* OpenMP may have bound this thread to one of its places, which it cut from the processors that the
 * program started with. A thread with any other set was bound by someone else, and that holds. */
static inline void widen_to_places(cpu_set_t *set)
{
    bool is_a_place = false;
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int i = omp_get_num_places() - 1; i >= 0; i--) {
        cpu_set_t place;
        read_place(i, &place);
        CPU_OR(&all, &all, &place);
        is_a_place = is_a_place || CPU_EQUAL(&place, set);
    }
    /* GOMP_CPU_AFFINITY may name processors that the program was not given. */
    if (is_a_place && CPU_COUNT(&all) <= HOST_NUMBER(omp_get_num_procs, 0))
        *set = all;
}

/* Returns their number. LLVM's OpenMP binds a thread that asks it, so an unbound one does not. */
static inline int os_find_processors(os_processors *p)
{
    const bool is_known = sched_getaffinity(0, sizeof p->set, &p->set) == 0;
    p->is_inherited = !is_known || omp_get_num_places == NULL || omp_get_place_num_procs == NULL ||
                      omp_get_place_proc_ids == NULL || CPU_COUNT(&p->set) >= online_processors();
    if (!p->is_inherited)
        widen_to_places(&p->set);
    return is_known ? CPU_COUNT(&p->set) : INT_MAX;
}

static inline void place_thread(pthread_t thread, const os_processors *p)
{
    if (!p->is_inherited)
        pthread_setaffinity_np(thread, sizeof p->set, &p->set);
}

#else

typedef int os_processors;

static inline int os_find_processors(os_processors *count)
{
    *count = online_processors();
    return *count;
}

static inline void place_thread(pthread_t thread, const os_processors *p)
{
    (void)thread;
    (void)p;
}

#endif
#endif
