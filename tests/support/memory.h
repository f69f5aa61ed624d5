/* Memory for tests. Each thread's blocks live until it calls release_memory. */
#ifndef TESTS_MEMORY_H
#define TESTS_MEMORY_H

#include "matrix.h"

/* Zeroed. These abort if there is no memory. */
void *allocate(ptrdiff_t count, size_t size);
matrix new_matrix(ptrdiff_t rows, ptrdiff_t cols);
matrix duplicate(matrix a);

/* Zeroed, and followed by a page that may not be touched. Untouched pages cost nothing. */
void *allocate_guarded(ptrdiff_t count, size_t size);

/* Forbids writes to the pages of a guarded block. */
void make_read_only(void *block, size_t bytes);

void release_memory(void);

void copy_matrix(matrix from, matrix to);

#endif
