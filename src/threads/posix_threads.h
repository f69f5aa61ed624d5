/* The few thread operations that a team needs, on POSIX. windows_threads.h has the same. */
#ifndef SLICOT_LSQ_POSIX_THREADS_H
#define SLICOT_LSQ_POSIX_THREADS_H

#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

/* musl's feholdexcept leaves traps on, and its feraiseexcept only sets flags. */
#if (defined(__x86_64__) || defined(__i386__)) && defined(__linux__) && !defined(__GLIBC__)
#define FENV_IGNORES_TRAPS 1
#include <float.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif
#else
#define FENV_IGNORES_TRAPS 0
#endif

/* Before glibc 2.34 these need -pthread. A program linked without it gets one thread. */
#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 34
#pragma weak pthread_create
#pragma weak pthread_join
#pragma weak pthread_sigmask
#pragma weak pthread_attr_getstacksize
#pragma weak pthread_attr_setstacksize
#define CAN_CREATE_THREADS                                                                         \
    (pthread_create && pthread_join && pthread_sigmask && pthread_attr_getstacksize &&             \
     pthread_attr_setstacksize)
#else
#define CAN_CREATE_THREADS true
#endif

/* In a static program, pthread_create turns on the threads of libgfortran and libgcc. They reach
 * these functions by weak references, which stay null unless something else asks for them. */
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
#define LINKED(name) (void (*)(void)) pthread_##name
__attribute__((used)) static void (*const wanted_by_runtimes[])(void) = {
    LINKED(cond_init),     LINKED(getspecific),      LINKED(key_create),
    LINKED(key_delete),    LINKED(mutex_init),       LINKED(mutex_trylock),
    LINKED(once),          LINKED(rwlock_destroy),   LINKED(rwlock_init),
    LINKED(rwlock_rdlock), LINKED(rwlock_tryrdlock), LINKED(rwlock_trywrlock),
    LINKED(rwlock_unlock), LINKED(rwlock_wrlock),    LINKED(self),
    LINKED(setspecific)};
#endif

typedef pthread_t os_thread;
typedef void *os_thread_result;
#define OS_THREAD_CALL

/* Those that the calling thread may run on, which a thread that it starts inherits. */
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

/* The thread blocks every signal but those that its own instructions raise, which the program may
 * handle: blocked, they would end the process. */
static inline bool os_start(os_thread *thread, size_t stack_bytes, os_thread_result (*run)(void *),
                            void *argument)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    pthread_attr_t attributes;
    if (!CAN_CREATE_THREADS || pthread_attr_init(&attributes) != 0)
        return false;
    sigset_t blocked;
    sigset_t callers;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &callers);
    /* glibc takes the thread-local data out of the stack, and its default size covers them. */
    size_t default_bytes = 0;
    pthread_attr_getstacksize(&attributes, &default_bytes);
    pthread_attr_setstacksize(&attributes, default_bytes + stack_bytes);
    const bool has_started = pthread_create(thread, &attributes, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    pthread_attr_destroy(&attributes);
    return has_started;
}

static inline void os_join(os_thread thread)
{
    pthread_join(thread, NULL);
}

static inline void os_yield(void)
{
    sched_yield();
}

#if FENV_IGNORES_TRAPS
/* musl's fegetenv also turns the caller's x87 traps off, and on i386 loses flush-to-zero. */
typedef struct {
    uint16_t x87;
    unsigned sse;
} os_modes;

static inline void os_get_modes(os_modes *modes)
{
    __asm__ volatile("fnstcw %0" : "=m"(modes->x87));
#ifdef __SSE__
    modes->sse = _mm_getcsr();
#endif
}

static inline void os_adopt_modes(const os_modes *modes)
{
    enum { X87_TRAP_MASKS = 0x3f };
    const uint16_t masked = modes->x87 | X87_TRAP_MASKS;
    __asm__ volatile("fnclex; fldcw %0" : : "m"(masked));
#ifdef __SSE__
    _mm_setcsr(modes->sse | _MM_MASK_MASK);
#endif
    feclearexcept(FE_ALL_EXCEPT);
}
#else
/* Rounding and flush-to-zero. */
typedef fenv_t os_modes;

static inline void os_get_modes(os_modes *modes)
{
    fegetenv(modes);
}

/* Also clears this thread's flags and turns its traps off. */
static inline void os_adopt_modes(const os_modes *modes)
{
    fenv_t with_traps;
    fesetenv(modes);
    feholdexcept(&with_traps);
}
#endif

/* Sets those flags in this thread, and takes the traps that it has turned on. */
static inline void os_raise(int flags)
{
#if FENV_IGNORES_TRAPS
    static const struct {
        int flag;
        double dividend, divisor;
    } causes[] = {{FE_INVALID, 0.0, 0.0},
                  {FE_DIVBYZERO, 1.0, 0.0},
                  {FE_OVERFLOW, DBL_MAX, DBL_MIN},
                  {FE_UNDERFLOW, DBL_MIN, DBL_MAX},
                  {FE_INEXACT, 1.0, 3.0}};
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        if (flags & causes[i].flag) {
            volatile double quotient = causes[i].dividend;
            quotient /= causes[i].divisor;
            __asm__ volatile("fwait"); /* the x87 traps only at its next instruction */
        }
#endif
    feraiseexcept(flags);
}

static inline uint32_t os_process(void)
{
    return (uint32_t)getpid();
}

/* A lock and a condition. While it is open, the thread that opened it cannot be cancelled, which
 * would leave the others at work on its stack. */
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    int cancel_state;
} os_monitor;

static inline void os_open(os_monitor *m)
{
    *m = (os_monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &m->cancel_state);
}

static inline void os_close(os_monitor *m)
{
    pthread_cond_destroy(&m->condition);
    pthread_mutex_destroy(&m->mutex);
    pthread_setcancelstate(m->cancel_state, &(int){0});
}

static inline void os_lock(os_monitor *m)
{
    pthread_mutex_lock(&m->mutex);
}

static inline void os_unlock(os_monitor *m)
{
    pthread_mutex_unlock(&m->mutex);
}

static inline void os_sleep(os_monitor *m)
{
    pthread_cond_wait(&m->condition, &m->mutex);
}

static inline void os_wake_all(os_monitor *m)
{
    pthread_cond_broadcast(&m->condition);
}

#endif
