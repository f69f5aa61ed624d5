/* Aligned scratch memory for one step at a time: from the stack if it fits, else from the heap. */
#ifndef SLICOT_LSQ_SCRATCH_H
#define SLICOT_LSQ_SCRATCH_H

#include "runtime/platform.h"
#include "tuning.h"

#include <string.h>

typedef union {
    _Alignas(LINE_BYTES) double words[LINE];
    ptrdiff_t indices[LINE]; /* the other type that a step may keep there */
} cache_line;

/* In a checked build each array is followed by a line of NaNs, which must stay as they are: no tool
 * can see one array overrun into the next. */
typedef struct fence {
    unsigned char bytes[LINE_BYTES - sizeof(struct fence *)];
    const struct fence *before;
} fence;

enum { FENCE_BYTE = 0xff };

typedef struct {
    double *stack;
    ptrdiff_t stack_words;
    ptrdiff_t capacity; /* the most words that a step may have */
    double *heap;
    const fence *last_fence;
} scratch;

/* A step lays its arrays out twice: on an empty arena to count words, then on the memory it got. */
typedef struct {
    double *memory;
    ptrdiff_t used;
    const fence *last_fence;
} arena;

/* The heap is allowed a quarter of A's words plus 8 MB, less room for alignment. */
static inline scratch new_scratch(cache_line *stack, ptrdiff_t stack_words, ptrdiff_t a_words)
{
    return (scratch){(double *)stack, stack_words, a_words / 4 + 1000000 - LINE, NULL, NULL};
}

/* Lays out a step's arrays, for a panel of some width. */
typedef void layout(void *arrays, arena *memory, ptrdiff_t width);

/* Gets the arrays for that width or, failing that, for half of it, and so on down to least_width.
 * False if not even those are to be had. */
SPECIALIZED bool scratch_acquire(scratch *s, layout *lay_out, void *arrays, ptrdiff_t width,
                                 ptrdiff_t least_width)
{
    for (; width >= least_width; width /= 2) {
        arena counted = {.memory = NULL};
        lay_out(arrays, &counted, width);
        if (counted.used > s->stack_words && counted.used <= s->capacity)
            s->heap = allocate_lines((size_t)counted.used * sizeof(double));
        if (counted.used <= s->stack_words || s->heap != NULL) {
            arena got = {.memory = s->heap != NULL ? s->heap : s->stack};
            lay_out(arrays, &got, width);
            ASSUME(got.used == counted.used && s->last_fence == NULL);
            if (IS_CHECKED)
                s->last_fence = got.last_fence;
            return true;
        }
    }
    return false;
}

static inline void scratch_release(scratch *s)
{
    for (; IS_CHECKED && s->last_fence != NULL; s->last_fence = s->last_fence->before)
        for (size_t i = 0; i < sizeof s->last_fence->bytes; i++)
            ASSUME(s->last_fence->bytes[i] == FENCE_BYTE);
    if (s->heap != NULL)
        free_lines(s->heap);
    s->heap = NULL;
}

static inline void add_fence(arena *to)
{
    if (to->memory != NULL) {
        fence f = {.before = to->last_fence};
        memset(f.bytes, FENCE_BYTE, sizeof f.bytes);
        to->last_fence = memcpy(to->memory + to->used, &f, sizeof f);
    }
    to->used += LINE;
}

static inline double *arena_vector(arena *from, ptrdiff_t count)
{
    double *const vector = from->memory != NULL ? from->memory + from->used : NULL;
    from->used += round_up(count, LINE);
    if (IS_CHECKED)
        add_fence(from);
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
