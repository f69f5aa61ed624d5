/* A program around one large solve, which prints what workers the solve started. Its argument says
 * what it does first: "limited" calls omp_set_num_threads(1), "after_region" runs a parallel
 * region, "in_region" solves inside one, and "protected" has A's pages opened by a signal handler.
 * "pinned" solves on a thread bound to one processor, and checks that OpenMP is as before. It must
 * be linked with --wrap=pthread_create. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <slicot_lsq.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef THREAD_LOCAL_BYTES
#define THREAD_LOCAL_BYTES 1
#endif
#ifndef THREAD_LOCAL_ALIGNMENT
#define THREAD_LOCAL_ALIGNMENT 1
#endif
_Alignas(THREAD_LOCAL_ALIGNMENT) _Thread_local volatile char thread_local_data[THREAD_LOCAL_BYTES];

#ifndef ROWS
#define ROWS 30000
#define COLS 64
#endif
enum { M = ROWS, N = COLS };

int real_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                void *argument) __asm__("__real_pthread_create");
int spy_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument) __asm__("__wrap_pthread_create");
void omp_set_num_threads(int count) __attribute__((weak));
int omp_get_max_threads(void) __attribute__((weak));
void dgemm_(void);

static bool is_solving;
static void *(*serve)(void *);
static int started;
static int refused;
static int processors;     /* that the last worker could run on when it ended */
static size_t stack_bytes; /* that it had left when it began */

static void *watch(void *argument)
{
    pthread_attr_t attributes;
    void *lowest = NULL;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, &lowest, &(size_t){0});
    pthread_attr_destroy(&attributes);
    stack_bytes = (uintptr_t)&attributes - (uintptr_t)lowest;
    void *const result = serve(argument);
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    processors = CPU_COUNT(&allowed);
    return result;
}

int spy_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument)
{
    if (!is_solving)
        return real_create(thread, attributes, run, argument);
    serve = run;
    const int error = real_create(thread, attributes, watch, argument);
    started += error == 0;
    refused += error != 0;
    return error;
}

static bool is_protected;
static size_t page_bytes;

static void open_page(int signal, siginfo_t *fault, void *context)
{
    (void)signal;
    (void)context;
    char *const address = fault->si_addr;
    mprotect(address - (uintptr_t)address % page_bytes, page_bytes, PROT_READ | PROT_WRITE);
}

static void solve(void)
{
    static _Alignas(1 << 16) double a[M * N];
    static double b[M];
    uint64_t state = 1;
    for (int i = 0; i < M * N; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        a[i] = (double)(state >> 11) * 0x1p-52 - 1.0;
        b[i % M] += a[i];
    }
    page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    if (is_protected) {
        const struct sigaction action = {.sa_sigaction = open_page, .sa_flags = SA_SIGINFO};
        if (sigaction(SIGSEGV, &action, NULL) != 0 ||
            mprotect(a, sizeof a / page_bytes * page_bytes, PROT_READ) != 0)
            abort();
    }
    is_solving = true;
    errno = EDOM;
    if (slicot_lsq_solve(M, N, 1, a, M, b, M, 1e-10, NULL, NULL) != 0 || b[0] < 0.999 ||
        b[0] > 1.001)
        abort();
    if (errno != EDOM)
        printf("errno has changed, ");
    is_solving = false;
}

static void *solve_pinned(void *argument)
{
    cpu_set_t one;
    cpu_set_t after;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    solve();
    slicot_lsq_threads();
    if (sched_getaffinity(0, sizeof after, &after) != 0 || !CPU_EQUAL(&one, &after))
        printf("unpinned, ");
    return argument;
}

static void solve_on_a_pinned_thread(void)
{
    pthread_t thread;
    if (real_create(&thread, NULL, solve_pinned, NULL) != 0 || pthread_join(thread, NULL) != 0)
        abort();
    if (omp_get_max_threads() != 2)
        printf("OpenMP has lost a processor, ");
}

static const char *stack_verdict(void)
{
    pthread_attr_t fresh;
    size_t default_bytes = 0;
    pthread_attr_init(&fresh);
    pthread_attr_getstacksize(&fresh, &default_bytes);
    pthread_attr_destroy(&fresh);
    if (stack_bytes > default_bytes + 1000000)
        return ", with too much stack";
    /* Aligning the thread-local data leaves a gap. */
    return stack_bytes + THREAD_LOCAL_ALIGNMENT < 500000 ? ", short of stack" : "";
}

int main(int count, char **words)
{
    const char *const scene = count > 1 ? words[1] : "";
    thread_local_data[0] = 1;
    /* A real program calls its BLAS, and so a static link holds that. */
    void (*volatile const product)(void) = dgemm_;
    (void)product;
    if (strcmp(scene, "limited") == 0)
        omp_set_num_threads(1);
    const bool is_inside = strcmp(scene, "in_region") == 0;
    if (is_inside || strcmp(scene, "after_region") == 0) {
#pragma omp parallel num_threads(2)
#pragma omp master
        if (is_inside)
            solve();
    }
    is_protected = strcmp(scene, "protected") == 0;
    if (strcmp(scene, "pinned") == 0)
        solve_on_a_pinned_thread();
    else if (!is_inside)
        solve();
    if (refused > 0)
        printf("%d refused, ", refused);
    if (started == 0)
        printf("alone\n");
    else
        printf("%d on %d processors%s\n", started, processors, stack_verdict());
}
