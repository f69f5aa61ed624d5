/* The operations of posix_threads.h on Windows' own threads, which need no further library. */
#ifndef SLICOT_LSQ_WINDOWS_THREADS_H
#define SLICOT_LSQ_WINDOWS_THREADS_H

#include <fenv.h>
#include <float.h>
#include <process.h>
#include <stdbool.h>
#include <stdint.h>
#include <windows.h>
#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

typedef HANDLE os_thread;
typedef unsigned os_thread_result;
#define OS_THREAD_CALL __stdcall

/* Of the process's affinity mask, which a new thread gets. That is 0 if the process has threads in
 * several groups. */
static inline int os_count_processors(void)
{
    DWORD_PTR mask = 0;
    DWORD_PTR of_system = 0;
    if (!GetProcessAffinityMask(GetCurrentProcess(), &mask, &of_system) || mask == 0) {
        GROUP_AFFINITY callers;
        mask = GetThreadGroupAffinity(GetCurrentThread(), &callers) ? callers.Mask : 1;
    }
    int count = 0;
    for (; mask != 0; mask &= mask - 1)
        count++;
    return count;
}

static inline bool os_start(os_thread *thread, size_t stack_bytes,
                            os_thread_result(OS_THREAD_CALL *run)(void *), void *argument)
{
    *thread = (HANDLE)_beginthreadex(NULL, (unsigned)stack_bytes, run, argument,
                                     STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return *thread != NULL;
}

static inline void os_join(os_thread thread)
{
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}

static inline void os_yield(void)
{
    SwitchToThread();
}

/* MinGW's fesetenv does not reach the SSE unit, and its feholdexcept resets the modes. */
typedef unsigned os_modes;

static inline void os_get_modes(os_modes *modes)
{
#if defined(__x86_64__) || defined(_M_X64)
    *modes = _mm_getcsr();
#else
    *modes = _controlfp(0, 0);
#endif
}

static inline void os_adopt_modes(const os_modes *modes)
{
#if defined(__x86_64__) || defined(_M_X64)
    _mm_setcsr((*modes | _MM_MASK_MASK) & ~(unsigned)_MM_EXCEPT_MASK);
#else
    _controlfp(*modes | _MCW_EM, _MCW_EM | _MCW_RC | _MCW_DN);
#endif
}

static inline void os_raise(int flags)
{
    feraiseexcept(flags);
}

static inline uint32_t os_process(void)
{
    return GetCurrentProcessId();
}

typedef struct {
    SRWLOCK lock;
    CONDITION_VARIABLE condition;
} os_monitor;

static inline void os_open(os_monitor *m)
{
    *m = (os_monitor){SRWLOCK_INIT, CONDITION_VARIABLE_INIT};
}

static inline void os_close(os_monitor *m)
{
    (void)m;
}

static inline void os_lock(os_monitor *m)
{
    AcquireSRWLockExclusive(&m->lock);
}

static inline void os_unlock(os_monitor *m)
{
    ReleaseSRWLockExclusive(&m->lock);
}

static inline void os_sleep(os_monitor *m)
{
    SleepConditionVariableSRW(&m->condition, &m->lock, INFINITE, 0);
}

static inline void os_wake_all(os_monitor *m)
{
    WakeAllConditionVariable(&m->condition);
}

#endif
