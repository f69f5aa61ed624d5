#include "support/thread_spies.h"

#include <errno.h>
#include <limits.h>
#include <slicot_lsq.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { PROCESSORS = 64 };

thread_record workers;

void watch_threads(int count)
{
    workers = (thread_record){.allowed = INT_MAX};
    slicot_lsq_set_threads(count);
}

static bool may_start(void)
{
    if (workers.allowed-- <= 0)
        return false;
    workers.started++;
    return true;
}

#ifdef _WIN32

#include <windows.h>

/* Calls into a DLL go through these pointers. */
typedef uintptr_t starter(void *, unsigned, unsigned (*)(void *), void *, unsigned, unsigned *);
extern starter *real_start __asm__("__real___imp__beginthreadex");

static uintptr_t spy_start(void *security, unsigned stack_bytes, unsigned (*run)(void *),
                           void *argument, unsigned flags, unsigned *id)
{
    return may_start() ? real_start(security, stack_bytes, run, argument, flags, id) : 0;
}

typedef BOOL mask_getter(HANDLE, DWORD_PTR *, DWORD_PTR *);
extern mask_getter *real_get_mask __asm__("__real___imp_GetProcessAffinityMask");

static BOOL spy_get_mask(HANDLE process, DWORD_PTR *allowed, DWORD_PTR *of_system)
{
    const BOOL is_known = real_get_mask(process, allowed, of_system);
    if (!workers.has_real_processors)
        *allowed = ~(DWORD_PTR)0 >> (64 - PROCESSORS);
    return is_known;
}

void keep_to_one_processor(void)
{
    DWORD_PTR allowed = 0;
    if (!real_get_mask(GetCurrentProcess(), &allowed, &(DWORD_PTR){0}) ||
        !SetProcessAffinityMask(GetCurrentProcess(), allowed & -allowed))
        abort();
    workers.has_real_processors = true;
}

starter *start_pointer __asm__("__wrap___imp__beginthreadex") = spy_start;
mask_getter *mask_pointer __asm__("__wrap___imp_GetProcessAffinityMask") = spy_get_mask;

#else

#include <sched.h>
#include <signal.h>

int spy_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument) __asm__("__wrap_pthread_create");
int spy_join(pthread_t thread, void **result) __asm__("__wrap_pthread_join");
int spy_affinity(pid_t process, size_t bytes, cpu_set_t *set) __asm__("__wrap_sched_getaffinity");
int real_affinity(pid_t process, size_t bytes, cpu_set_t *set) __asm__("__real_sched_getaffinity");

void keep_to_one_processor(void)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) != 0)
        abort();
    workers.has_real_processors = true;
}

/* A thread starts with the mask of its creator. */
static bool blocks_signals(void)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM, SIGALRM, SIGCHLD, SIGUSR1, SIGPROF};
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    bool blocks = sigismember(&mask, SIGRTMIN) == 1;
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        blocks = blocks && sigismember(&mask, signals[i]) == 1;
    return blocks;
}

static size_t extra_stack_bytes(const pthread_attr_t *attributes)
{
    pthread_attr_t fresh;
    size_t default_bytes = 0;
    size_t bytes = 0;
    pthread_attr_init(&fresh);
    pthread_attr_getstacksize(&fresh, &default_bytes);
    pthread_attr_destroy(&fresh);
    pthread_attr_getstacksize(attributes, &bytes);
    return bytes > default_bytes ? bytes - default_bytes : 0;
}

int spy_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument)
{
    if (!may_start()) {
        errno = ENOMEM; /* as from the mmap of a stack */
        return EAGAIN;
    }
    workers.stack_bytes += extra_stack_bytes(attributes);
    workers.open_to_signals += !blocks_signals();
    const int unjoined = ++workers.unjoined;
    int most = workers.most_unjoined;
    while (most < unjoined &&
           !atomic_compare_exchange_weak(&workers.most_unjoined, &most, unjoined))
        ;
    if (workers.on_start != NULL)
        workers.on_start();
    return start_caller(thread, attributes, run, argument);
}

int spy_join(pthread_t thread, void **result)
{
    workers.unjoined--;
    return join_caller(thread, result);
}

int spy_affinity(pid_t process, size_t bytes, cpu_set_t *set)
{
    if (workers.has_real_processors)
        return real_affinity(process, bytes, set);
    CPU_ZERO_S(bytes, set);
    for (size_t i = 0; i < PROCESSORS; i++)
        CPU_SET_S(i, bytes, set);
    return 0;
}

#endif
