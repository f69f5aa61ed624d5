/* Stand-ins for the system's thread functions, which the linker's --wrap puts before them. The
 * library is told of 64 processors, so that it starts as many threads as it is allowed. */
#ifndef TESTS_THREAD_SPIES_H
#define TESTS_THREAD_SPIES_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    atomic_int allowed; /* further requests fail */
    atomic_int started;
    bool has_real_processors;
    /* The rest is kept on POSIX systems only. */
    atomic_int unjoined;
    atomic_int most_unjoined;
    atomic_int open_to_signals;
    atomic_size_t stack_bytes; /* of all that started, beyond the default size */
    void (*on_start)(void);    /* runs in the thread that starts another */
} thread_record;

extern thread_record workers;

/* Starts a new record, and sets the library's number of threads. */
void watch_threads(int count);

/* Narrows the real affinity for good, and shows it to the library until the next record. */
void keep_to_one_processor(void);

#ifndef _WIN32
#include <pthread.h>

/* For the tests' own threads. */
int start_caller(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                 void *argument) __asm__("__real_pthread_create");
int join_caller(pthread_t thread, void **result) __asm__("__real_pthread_join");
#endif

#endif
