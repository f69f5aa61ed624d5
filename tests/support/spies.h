/* Stand-ins for XERBLA and the allocator that record what the library asks of them. The linker's
 * --wrap sends the library's allocations here. All records are per thread. */
#ifndef TESTS_SPIES_H
#define TESTS_SPIES_H

#include <stddef.h>

typedef struct {
    int calls;
    char routine[16];
    long position;
} xerbla_record;

/* The calls since the last time. */
xerbla_record take_xerbla_record(void);

typedef struct {
    long fail_from; /* requests numbered fail_from to fail_to, from 1, fail */
    long fail_to;
    long requests;
    size_t live_bytes;
    size_t peak_bytes;
} heap_record;

extern _Thread_local heap_record heap;

#endif
