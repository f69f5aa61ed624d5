/* A program around one large solve, which prints what workers the solve started. Its argument says
 * what it does first: "limited" calls omp_set_num_threads(1), "after_region" runs a parallel
 * region, and "in_region" solves inside one. It must be linked with --wrap=pthread_create. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include <pthread.h>
#include <slicot_lsq.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef THREAD_LOCAL_BYTES
#define THREAD_LOCAL_BYTES 1
#endif
_Thread_local volatile char thread_local_data[THREAD_LOCAL_BYTES];

enum { M = 30000, N = 64 };

int real_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                void *argument) __asm__("__real_pthread_create");
int spy_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
               void *argument) __asm__("__wrap_pthread_create");
void omp_set_num_threads(int count) __attribute__((weak));
void dgemm_(void);

static bool is_solving;
static void *(*serve)(void *);
static int started;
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
    return error;
}

static void solve(void)
{
    static double a[M * N];
    static double b[M];
    uint64_t state = 1;
    for (int i = 0; i < M * N; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        a[i] = (double)(state >> 11) * 0x1p-52 - 1.0;
        b[i % M] += a[i];
    }
    is_solving = true;
    if (slicot_lsq_solve(M, N, 1, a, M, b, M, 1e-10, NULL, NULL) != 0 || b[0] < 0.999 ||
        b[0] > 1.001)
        abort();
    is_solving = false;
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
    if (!is_inside)
        solve();
    if (started == 0)
        printf("alone\n");
    else
        printf("%d on %d processors%s\n", started, processors,
               stack_bytes < 500000 ? ", short of stack" : "");
}
