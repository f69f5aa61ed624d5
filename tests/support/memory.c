#include "support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct record {
    struct record *older;
    void *memory;
    size_t mapped_bytes; /* 0 for memory from calloc */
} record;

static _Thread_local record *newest;

static void *remember(void *memory, size_t mapped_bytes)
{
    record *const added = calloc(1, sizeof *added);
    if (memory == NULL || memory == MAP_FAILED || added == NULL)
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
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t bytes = (size_t)count * size;
    const size_t usable = (bytes + page - 1) / page * page;
    char *const start = remember(mmap(NULL, usable + page, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0),
                                 usable + page);
    if (mprotect(start + usable, page, PROT_NONE) != 0)
        abort();
    return start + usable - bytes;
}

void release_memory(void)
{
    while (newest != NULL) {
        record *const released = newest;
        newest = released->older;
        if (released->mapped_bytes > 0)
            munmap(released->memory, released->mapped_bytes);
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
