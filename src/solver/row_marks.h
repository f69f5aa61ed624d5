/* Checks and applies a permutation with one bit for each row, in linear time. Where there is no
 * memory for so many, a window of bits moves over the rows, and each of its places costs a pass. */
#ifndef SLICOT_LSQ_ROW_MARKS_H
#define SLICOT_LSQ_ROW_MARKS_H

#include "lapack/fortran.h"
#include "matrix.h"
#include "runtime/platform.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* 1 KiB of stack, or up to 4 MiB of heap. */
enum { MARKS_PER_WORD = 64, STACK_MARKS = 1 << 13, HEAP_MARKS = 1 << 25 };

typedef struct {
    ptrdiff_t first; /* the window's rows */
    ptrdiff_t end;
    ptrdiff_t capacity;
    uint64_t *words;
    uint64_t on_stack[STACK_MARKS / MARKS_PER_WORD];
} row_marks;

static inline void acquire_marks(row_marks *marks, ptrdiff_t rows)
{
    const ptrdiff_t wanted = round_up(smaller(rows, HEAP_MARKS), STACK_MARKS);
    uint64_t *const heap = rows > STACK_MARKS ? allocate_lines((size_t)wanted / 8) : NULL;
    marks->end = 0;
    marks->capacity = heap != NULL ? wanted : STACK_MARKS;
    marks->words = heap != NULL ? heap : marks->on_stack;
}

static inline void release_marks(row_marks *marks)
{
    if (marks->words != marks->on_stack)
        free_lines(marks->words);
}

/* Moves the window on, and clears it. False if no row is left. */
static inline bool next_window(row_marks *marks, ptrdiff_t rows)
{
    const ptrdiff_t count = smaller(rows - marks->end, marks->capacity);
    marks->first = marks->end;
    marks->end += count;
    memset(marks->words, 0, (size_t)round_up(count, MARKS_PER_WORD) / 8);
    return count > 0;
}

/* Whether the row had been marked before. A row outside the window takes no mark. */
static inline bool mark_row(row_marks *marks, ptrdiff_t row)
{
    if (row < marks->first || row >= marks->end)
        return false;
    const size_t place = (size_t)(row - marks->first);
    const uint64_t bit = (uint64_t)1 << (place % MARKS_PER_WORD);
    const uint64_t before = marks->words[place / MARKS_PER_WORD];
    marks->words[place / MARKS_PER_WORD] = before | bit;
    return (before & bit) != 0;
}

static inline bool is_long_permutation(const integer *jpvt, ptrdiff_t count)
{
    row_marks marks;
    acquire_marks(&marks, count);
    bool is_legal = true;
    while (is_legal && next_window(&marks, count))
        for (ptrdiff_t j = 0; j < count && is_legal; j++)
            is_legal = jpvt[j] >= 1 && jpvt[j] <= count && !mark_row(&marks, jpvt[j] - 1);
    release_marks(&marks);
    return is_legal;
}

/* A tiny solve would notice marks in memory: these stay in a register. */
static inline bool is_short_permutation(const integer *jpvt, ptrdiff_t count)
{
    uint64_t seen = 0;
    for (ptrdiff_t j = 0; j < count; j++) {
        if (jpvt[j] < 1 || jpvt[j] > count)
            return false;
        seen |= (uint64_t)1 << (jpvt[j] - 1);
    }
    return seen + 1 == (uint64_t)1 << count;
}

/* x = P x in place, for a true permutation. Each cycle is turned when its least row comes; the
 * marks keep a pass from walking over a row twice. */
static inline void permute_rows_by_cycles(const integer *jpvt, matrix x)
{
    row_marks marks;
    acquire_marks(&marks, x.rows);
    while (next_window(&marks, x.rows)) {
        for (ptrdiff_t least = marks.first; least < marks.end; least++) {
            if (mark_row(&marks, least))
                continue;
            ptrdiff_t i = jpvt[least] - 1;
            for (; i > least; i = jpvt[i] - 1)
                mark_row(&marks, i);
            if (i < least)
                continue;
            for (i = jpvt[least] - 1; i != least; i = jpvt[i] - 1)
                for (ptrdiff_t j = 0; j < x.cols; j++)
                    swap_numbers(entry(x, 0, j), least, i);
        }
    }
    release_marks(&marks);
}

#endif
