/* The operations of posix_threads.h on Windows' own threads, which need no further library. */
#ifndef SLICOT_LSQ_WINDOWS_THREADS_H
#define SLICOT_LSQ_WINDOWS_THREADS_H

#include <process.h>
#include <stdbool.h>
#include <stdint.h>
#include <windows.h>

typedef HANDLE os_thread;
typedef unsigned os_thread_result;
#define OS_THREAD_CALL __stdcall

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

static inline int os_processors(void)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (int)system.dwNumberOfProcessors;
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
