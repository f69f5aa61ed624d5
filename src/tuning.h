/* Block sizes and crossovers of the tuned engine. None is negative. Within the limits that the code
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

    /* Shorter columns stay cached between the dot products and the update of a textbook step. */
    TWO_PASS_MIN_ROWS = TUNED(192, 12),
    /* Up to 16 columns take the textbook steps past so many vectors, of 4 lanes at least. */
    REGRESSION_MIN_VECTORS = TUNED(48, 5),

    /* Fused steps serve a trailing matrix up to these sizes, and blocks a larger one. */
    FUSED_MAX_VECTORS = TUNED(128, 6), /* in a column */
    FUSED_MAX_WORDS = TUNED(50000, 100),
    /* Their copy is by rows if there are so few, and at most twice as many as columns. */
    BY_ROWS_MAX_ROWS = TUNED(64, 8),
    /* Such a copy also repays a matrix up to this size, and any number of short columns, once the
     * rank has reached one for every ROWS_PER_PIVOT rows that are left. */
    BY_ROWS_MAX_WORDS = TUNED(250000, 200),
    SHORT_MAX_ROWS = TUNED(16, 5),
    ROWS_PER_PIVOT = TUNED(3, 1),

    /* Reflectors in a block, where it is not the kernel's narrow one. Pivots take medium blocks
     * where the trailing matrix has at least so many entries, rows and columns. */
    MEDIUM_BLOCK = TUNED(16, 9),
    WIDE_BLOCK = TUNED(32, 11),
    MEDIUM_MIN_WORDS = TUNED(1300000, 600),
    MEDIUM_MIN_SIDE = TUNED(48, 12),
    /* A narrow block with more entries than this leaves the cache. It goes by products, if it is
     * wide enough to repay their second pass. */
    NARROW_MAX_WORDS = TUNED(200000, 400),
    PRODUCTS_MIN_WIDTH = TUNED(5, 2),
    /* Finished reflectors take wide blocks from so many rows on. */
    WIDE_MIN_ROWS = TUNED(96, 24),
    /* The search for a pivot samples so many columns, and refreshes so few all at once. */
    SAMPLE_COLS = TUNED(8, 2),
    FEW_CANDIDATES = TUNED(4, 2),

    /* Columns that a block updates at a time. */
    BLOCK_CHUNK = TUNED(1032, 48),
    BLOCK_MIN_CHUNK = TUNED(96, 24),
    /* A block of this width is packed. */
    PACKED_MIN_WIDTH = TUNED(13, 4),
    /* A packed factor takes a quarter of a 1 MiB second-level cache. */
    PACK_WORDS = TUNED(32768, 2048),

    /* A long sum is cut into slabs of at least so many rows, if it has few columns of results. */
    SLAB_MIN_ROWS = TUNED(512, 16),
    MAX_SLABS = TUNED(64, 4),
    SLAB_MAX_COLS = TUNED(1024, 40),

    /* Work is counted in a product's floating-point operations. A word of a pass over memory counts
     * as PASS_WORK of them, and the loss from moving a cached word between cores as MOVE_WORK for
     * each lane of the kernel's vectors. */
    PASS_WORK = 16,
    MOVE_WORK = TUNED(50, 0),
    /* A call gets a thread for each WORK_PER_THREAD that it has met, from a loop this large on. */
    WORK_PER_THREAD = TUNED(15000000, 10000),
    FIRST_LOOP_WORK = TUNED(15000000, 10000),
    /* The smallest pieces of a shared loop. Passes are shared only down tall columns. */
    PIECE_MIN_WORK = TUNED(100000, 500),
    PIECE_MIN_ROWS = TUNED(128, 64),
    PASS_MIN_ROWS = TUNED(2048, 64),
    PIECE_MIN_COLS = TUNED(48, 24),

    /* The kernels. A loop down at least so many vectors first peels off the unaligned rows. */
    PEEL_MIN_VECTORS = TUNED(48, 3),
    /* The processor fetches ahead by itself only in columns that fill a page. */
    PAGE_WORDS = TUNED(512, 32),
    /* So many rows of a narrow factor stay in cache while the other passes. */
    DOT_DEPTH = TUNED(1024, 40),
    /* A part of a product has up to so many terms and rows, or fewer rows if it is transposed. */
    PRODUCT_DEPTH = TUNED(128, 8),
    UNPACKED_ROWS = TUNED(512, 64),
    TRANSPOSED_ROWS = TUNED(64, 32),
    /* A product's right factor of this size has left the second-level cache. */
    FETCH_FROM_WORDS = TUNED(400000, 400),

    /* So many words stay in the last-level cache, and in the first. */
    CACHED_WORDS = TUNED(1800000, 2000),
    NEAR_WORDS = TUNED(3072, 200),

    /* The RZ step takes all rows as one panel while R12 has at most this many entries, and whole
     * blocks from this many rows on. */
    RZ_PANEL_WORDS = TUNED(2048, 64),
    RZ_WIDE_MIN_ROWS = TUNED(192, 20),

    /* Scalar loops serve RZ reflectors that have up to this many products each, and the
     * estimator's vectors up to this rank. */
    RZ_SCALAR_WORK = TUNED(32, 8),
    SCALAR_MAX_RANK = TUNED(10, 4)
};

_Static_assert(SAMPLE_COLS > 0 && PASS_WORK > 0 && WORK_PER_THREAD > 0 && PIECE_MIN_WORK > 0 &&
                   PASS_MIN_ROWS > 0,
               "these divide");
_Static_assert(SMALL_MAX_ROWS <= 256 && FUSED_MAX_VECTORS <= 256 && BY_ROWS_MAX_ROWS <= 256 &&
                   SHORT_MAX_ROWS <= 256,
               "the small and the fused steps make each sum in one run");

static inline bool is_small(const matrix *a, ptrdiff_t nrhs)
{
    return a->rows <= SMALL_MAX_ROWS && a->cols <= SMALL_MAX_COLS && nrhs <= SMALL_MAX_COLS &&
           (a->rows * a->cols + larger(a->rows, a->cols) * nrhs) * smaller(a->rows, a->cols) <=
               SMALL_MAX_WORK;
}

#endif
