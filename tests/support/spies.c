#include "support/spies.h"

#include "lapack/fortran.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Thread_local xerbla_record reports;

void xerbla(const char *name, const integer *position, size_t name_length)
{
    reports.calls++;
    reports.position = (long)*position;
    snprintf(reports.routine, sizeof reports.routine, "%.*s", (int)name_length, name);
}

xerbla_record take_xerbla_record(void)
{
    const xerbla_record taken = reports;
    reports = (xerbla_record){0};
    return taken;
}

_Thread_local heap_record heap;

enum { MAX_LIVE = 260 };
static _Thread_local struct {
    void *memory;
    size_t bytes;
} live[MAX_LIVE];

void *real_malloc(size_t bytes) __asm__("__real_malloc");
void real_free(void *memory) __asm__("__real_free");
void *spy_malloc(size_t bytes) __asm__("__wrap_malloc");
void spy_free(void *memory) __asm__("__wrap_free");

#ifdef _WIN32
/* Calls into a DLL go through these pointers. */
extern void *(*real_aligned_malloc)(size_t, size_t) __asm__("__real___imp__aligned_malloc");
extern void (*real_aligned_free)(void *) __asm__("__real___imp__aligned_free");
#define real_aligned_alloc(alignment, bytes) real_aligned_malloc(bytes, alignment)
#else
void *real_aligned_alloc(size_t alignment, size_t bytes) __asm__("__real_aligned_alloc");
void *spy_aligned_alloc(size_t alignment, size_t bytes) __asm__("__wrap_aligned_alloc");
#endif

/* The memory is filled with NaNs, so that a result that depends on its contents shows. */
static void *grant(size_t alignment, size_t bytes)
{
    heap.requests++;
    if (heap.requests >= heap.fail_from && heap.requests <= heap.fail_to)
        return NULL;
    for (int i = 0; i < MAX_LIVE; i++) {
        if (live[i].memory == NULL) {
            live[i].memory =
                alignment > 0 ? real_aligned_alloc(alignment, bytes) : real_malloc(bytes);
            live[i].bytes = bytes;
            heap.live_bytes += bytes;
            heap.peak_bytes = heap.live_bytes > heap.peak_bytes ? heap.live_bytes : heap.peak_bytes;
            return memset(live[i].memory, 0xff, bytes);
        }
    }
    abort();
}

static void *forget(void *memory)
{
    for (int i = 0; i < MAX_LIVE && memory != NULL; i++) {
        if (live[i].memory == memory) {
            live[i].memory = NULL;
            heap.live_bytes -= live[i].bytes;
        }
    }
    return memory;
}

#ifdef _WIN32
static void *spy_aligned_malloc(size_t bytes, size_t alignment)
{
    return grant(alignment, bytes);
}

static void spy_aligned_free(void *memory)
{
    real_aligned_free(forget(memory));
}

void *(*malloc_pointer)(size_t,
                        size_t) __asm__("__wrap___imp__aligned_malloc") = spy_aligned_malloc;
void (*free_pointer)(void *) __asm__("__wrap___imp__aligned_free") = spy_aligned_free;
#else
void *spy_aligned_alloc(size_t alignment, size_t bytes)
{
    return grant(alignment, bytes);
}
#endif

void *spy_malloc(size_t bytes)
{
    return grant(0, bytes);
}

void spy_free(void *memory)
{
    real_free(forget(memory));
}
