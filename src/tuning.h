/* Sizes and crossovers of the tuned engine. None is negative. Within the limits that the code
 * asserts at compile time, they move only the speed, the memory and the last bits of a result. */
#ifndef SLICOT_LSQ_TUNING_H
#define SLICOT_LSQ_TUNING_H

#include "matrix.h"

#include <stdbool.h>

/* A test build takes the second value, so that small matrices walk every path. */
#ifdef SLICOT_LSQ_SHRUNK
#define TUNED(real, shrunk) (shrunk)
#else
#define TUNED(real, shrunk) (real)
#endif

enum {
    /* Scalar loops serve a problem up to these sizes, and up to so many multiplications. */
    SMALL_MAX_ROWS = TUNED(32, 4),
    SMALL_MAX_COLS = TUNED(200, 4),
    SMALL_MAX_WORK = TUNED(1200, 30),

    /* Columns are transposed if they are up to this long, and up to ACROSS_ASPECT times as long as
     * the rows: at once if they have few entries, else once the rank has reached one for every
     * ROWS_PER_PIVOT rows that are left. The copy of very short ones may have any size, and without
     * it they take scalar loops. */
    ACROSS_MAX_ROWS = TUNED(256, 12),
    ACROSS_ASPECT = TUNED(4, 1),
    ACROSS_AT_ONCE_WORDS = TUNED(16000, 100),
    ACROSS_MAX_WORDS = TUNED(250000, 200),
    SHORT_MAX_ROWS = TUNED(16, 5),
    ROWS_PER_PIVOT = TUNED(3, 1),

    /* Columns wait if there are more entries and columns than these, and so many rows. */
    EAGER_WORDS = TUNED(50000, 200),
    EAGER_COLS = TUNED(17, 6),
    WAITING_MIN_ROWS = TUNED(32, 6),
    /* After a window that saved nothing, no column waits for so many steps. */
    EAGER_STEPS = TUNED(4, 2),
    /* A window has WINDOW reflectors. One that would outgrow WINDOW_WORDS has fewer, down to
     * SHORT_WINDOW. */
    WINDOW = TUNED(31, 7),
    SHORT_WINDOW = TUNED(8, 4),
    WINDOW_WORDS = TUNED(1000000, 2000),
    /* So many words, or columns, may always be active. */
    ACTIVE_WORDS = TUNED(50000, 300),
    ACTIVE_MIN_COLS = TUNED(16, 3),
    /* Columns are grouped by their alignment if their passes add up to so many rows. */
    SORTED_MIN_ROWS = TUNED(400, 24),

    /* A pass down so many vectors starts them where the columns are aligned. */
    PEEL_MIN_VECTORS = TUNED(8, 1),

    /* A long sum goes in runs: in one chain, the rounding errors of terms of one sign would grow
     * with the whole length. A run has so many words of a group of columns, and the runs of tall
     * columns form slabs. */
    RUN_WORDS = TUNED(4096, 256),
    SLAB_MIN_ROWS = TUNED(2048, 64),
    MAX_SLABS = TUNED(64, 24),

    /* Work is counted in floating-point operations at full speed. A word of a pass counts as
     * PASS_WORK of them, or as CACHED_PASS_WORK, and the loss from moving a cached word between
     * cores as MOVE_WORK for each lane of the kernel's vectors. */
    PASS_WORK = 16,
    CACHED_PASS_WORK = 6,
    MOVE_WORK = TUNED(20, 0),
    /* A call gets a thread for each WORK_PER_THREAD that it has met, if its matrix or one of its
     * loops is this large. */
    WORK_PER_THREAD = TUNED(6000000, 10000),
    SHARED_MIN_WORDS = TUNED(200000, 2000),
    FIRST_LOOP_WORK = TUNED(15000000, 10000),
    /* The smallest pieces of a shared loop. From SHARED_MIN_ROWS on, columns are shared by rows. */
    PIECE_MIN_WORK = TUNED(100000, 500),
    SUBSTITUTION_COLS = TUNED(24, 6),
    SHARED_MIN_ROWS = TUNED(16000, 400),

    /* So many words stay in the last-level cache, and in the first. */
    CACHED_WORDS = TUNED(1800000, 2000),
    NEAR_WORDS = TUNED(4096, 200),

    /* The RZ step copies so many rows at a time, and keeps up to so many of them active. */
    RZ_PANEL_ROWS = TUNED(96, 11),
    RZ_ACTIVE_ROWS = TUNED(64, 8),

    /* Scalar loops serve RZ reflectors that have up to this many products each, and the
     * estimator's vectors up to this rank. */
    RZ_SCALAR_WORK = TUNED(32, 8),
    SCALAR_MAX_RANK = TUNED(10, 4)
};

_Static_assert(WORK_PER_THREAD > 0 && PIECE_MIN_WORK > 0 && SUBSTITUTION_COLS > 0 &&
                   ACTIVE_MIN_COLS > 0 && RZ_PANEL_ROWS > 0 && RZ_ACTIVE_ROWS > 0,
               "these divide, or are the steps of loops");
_Static_assert(SMALL_MAX_ROWS <= 256 && ACROSS_MAX_ROWS <= 256,
               "scalar loops and passes across make each sum in one run");

static inline bool is_small(const matrix *a, ptrdiff_t nrhs)
{
    return a->rows <= SMALL_MAX_ROWS && a->cols <= SMALL_MAX_COLS && nrhs <= SMALL_MAX_COLS &&
           (a->rows * a->cols + larger(a->rows, a->cols) * nrhs) * smaller(a->rows, a->cols) <=
               SMALL_MAX_WORK;
}

#endif
