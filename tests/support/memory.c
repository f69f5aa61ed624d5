#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>

static size_t page_bytes(void)
{
    return 4096;
}

static char *map_with_guard(size_t usable)
{
    char *const start = VirtualAlloc(NULL, usable + page_bytes(), MEM_RESERVE, PAGE_NOACCESS);
    return usable == 0 ? start : VirtualAlloc(start, usable, MEM_COMMIT, PAGE_READWRITE);
}

static bool forbid_writes(void *start, size_t bytes)
{
    return VirtualProtect(start, bytes, PAGE_READONLY, &(DWORD){0}) != 0;
}

static void unmap(void *start, size_t bytes)
{
    (void)bytes;
    VirtualFree(start, 0, MEM_RELEASE);
}
#else
#include <sys/mman.h>
#include <unistd.h>

static size_t page_bytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static char *map_with_guard(size_t usable)
{
    char *const start = mmap(NULL, usable + page_bytes(), PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start != MAP_FAILED && mprotect(start + usable, page_bytes(), PROT_NONE) == 0 ? start
                                                                                         : NULL;
}

static bool forbid_writes(void *start, size_t bytes)
{
    return mprotect(start, bytes, PROT_READ) == 0;
}

static void unmap(void *start, size_t bytes)
{
    munmap(start, bytes);
}
#endif

typedef struct record {
    struct record *older;
    void *memory;
    size_t mapped_bytes; /* 0 for memory from calloc */
} record;

static _Thread_local record *newest;

static void *remember(void *memory, size_t mapped_bytes)
{
    record *const added = calloc(1, sizeof *added);
    if (memory == NULL || added == NULL)
        abort();
    *added = (record){newest, memory, mapped_bytes};
    newest = added;
    return memory;
}

void *allocate(ptrdiff_t count, size_t size)
{
    return remember(calloc((size_t)larger(count, 1), size), 0);
}

void *allocate_guarded(ptrdiff_t count, size_t size)
{
    const size_t page = page_bytes();
    const size_t bytes = (size_t)count * size;
    const size_t usable = (bytes + page - 1) / page * page;
    char *const start = remember(map_with_guard(usable), usable + page);
    return start + usable - bytes;
}

void make_read_only(void *block, size_t bytes)
{
    const size_t before = (uintptr_t)block % page_bytes();
    if (bytes > 0 && !forbid_writes((char *)block - before, before + bytes))
        abort();
}

void release_memory(void)
{
    while (newest != NULL) {
        record *const released = newest;
        newest = released->older;
        if (released->mapped_bytes > 0)
            unmap(released->memory, released->mapped_bytes);
        else
            free(released->memory);
        free(released);
    }
}

matrix new_matrix(ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = larger(rows, 1);
    return (matrix){allocate(stride * cols, sizeof(double)), rows, cols, stride};
}

matrix duplicate(matrix a)
{
    const matrix copy = new_matrix(a.rows, a.cols);
    copy_matrix(a, copy);
    return copy;
}

void copy_matrix(matrix from, matrix to)
{
    for (ptrdiff_t j = 0; j < from.cols && from.rows > 0; j++)
        memcpy(entry(to, 0, j), entry(from, 0, j), (size_t)from.rows * sizeof(double));
}
