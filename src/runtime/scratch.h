/* Aligned scratch memory for one step at a time: from the stack if it fits, else from the heap. */
#ifndef SLICOT_LSQ_SCRATCH_H
#define SLICOT_LSQ_SCRATCH_H

#include "runtime/platform.h"
#include "runtime/tuning.h"

typedef union {
    _Alignas(LINE_BYTES) double words[LINE];
    ptrdiff_t indices[LINE]; /* the other type that a step may keep there */
} cache_line;

typedef struct {
    double *stack;
    ptrdiff_t stack_words;
    ptrdiff_t capacity; /* the most words that a step may have */
    double *heap;
} scratch;

/* A step lays its arrays out twice: on an empty arena to count words, then on the memory it got. */
typedef struct {
    double *memory;
    ptrdiff_t used;
} arena;

/* The heap is allowed a quarter of A's words plus 8 MB, less room for alignment. */
static inline scratch new_scratch(cache_line *stack, ptrdiff_t stack_words, ptrdiff_t a_words)
{
    return (scratch){(double *)stack, stack_words, a_words / 4 + 1000000 - LINE, NULL};
}

/* Lays out a step's arrays, for a block or panel of some width. */
typedef void layout(void *arrays, arena *memory, ptrdiff_t width);

/* Gets the arrays for that width or, failing that, for half of it, and so on down to least_width.
 * False if not even those are to be had. */
SPECIALIZED bool scratch_acquire(scratch *s, layout *lay_out, void *arrays, ptrdiff_t width,
                                 ptrdiff_t least_width)
{
    for (; width >= least_width; width /= 2) {
        arena counted = {NULL, 0};
        lay_out(arrays, &counted, width);
        if (counted.used > s->stack_words && counted.used <= s->capacity)
            s->heap = allocate_lines((size_t)counted.used * sizeof(double));
        if (counted.used <= s->stack_words || s->heap != NULL) {
            lay_out(arrays, &(arena){s->heap != NULL ? s->heap : s->stack, 0}, width);
            return true;
        }
    }
    return false;
}

static inline void scratch_release(scratch *s)
{
    if (s->heap != NULL)
        free_lines(s->heap);
    s->heap = NULL;
}

static inline double *arena_vector(arena *from, ptrdiff_t count)
{
    double *const vector = from->memory != NULL ? from->memory + from->used : NULL;
    from->used += round_up(count, LINE);
    return vector;
}

static inline ptrdiff_t *arena_indices(arena *from, ptrdiff_t count)
{
    _Static_assert(sizeof(ptrdiff_t) <= sizeof(double), "an index must fit a word");
    return (ptrdiff_t *)arena_vector(from, count);
}

/* An odd number of cache lines, so that columns spread over the cache's sets. */
static inline ptrdiff_t spread_stride(ptrdiff_t rows)
{
    return round_up(rows, LINE) | LINE;
}

static inline matrix arena_matrix(arena *from, ptrdiff_t rows, ptrdiff_t cols)
{
    const ptrdiff_t stride = spread_stride(rows);
    return (matrix){arena_vector(from, stride * cols), rows, cols, stride};
}

#endif
