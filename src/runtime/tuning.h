/* Block sizes and crossovers of the tuned engine. They move the last bits of a result, no more. */
#ifndef SLICOT_LSQ_TUNING_H
#define SLICOT_LSQ_TUNING_H

/* A test build takes the second value, so that small matrices walk every path. */
#ifdef SLICOT_LSQ_SHRUNK
#define TUNED(real, shrunk) (shrunk)
#else
#define TUNED(real, shrunk) (real)
#endif

enum {
    /* Scratch on the stack: 48 KiB, enough for every step when M, N and NRHS are at most 64. */
    STACK_WORDS = TUNED(6144, 1024),
    /* The QR of a problem this large has none: blocks and the start of threads need the room. */
    DEEP_MIN_WORDS = TUNED(50000, 3000),

    /* Scalar loops serve a problem up to these sizes, and this many products in its dot products.
     */
    SMALL_MAX_ROWS = TUNED(32, 4),
    SMALL_MAX_COLS = TUNED(200, 4),
    SMALL_MAX_WORK = TUNED(1200, 30),

    /* Reflectors in a block, and in the leaves that a block is built from one by one. */
    BLOCK_WIDTH = TUNED(32, 8),
    LEAF_WIDTH = TUNED(8, 2),
    /* The block width under WIDE_MIN_ROWS rows, where the scratch must fit the stack. */
    NARROW_WIDTH = TUNED(16, 4),
    WIDE_MIN_ROWS = TUNED(96, 24),
    /* Columns that a block reflector updates at a time. */
    BLOCK_CHUNK = TUNED(1032, 48),
    /* A packed factor takes a quarter of a 1 MiB second-level cache. */
    PACK_WORDS = TUNED(32768, 2048),

    /* A long sum is cut into slabs of at least so many rows, if it has few columns of results. */
    SLAB_MIN_ROWS = TUNED(512, 16),
    MAX_SLABS = TUNED(64, 4),
    SLAB_MAX_COLS = 1024,

    /* Work is counted in a product's floating-point operations. A word of a pass over memory counts
     * as PASS_WORK of them, and the loss from moving a cached word between cores as MOVE_WORK for
     * each lane of the kernel's vectors. */
    PASS_WORK = 16,
    MOVE_WORK = TUNED(50, 0),
    /* A call gets a thread for each WORK_PER_THREAD that it has met, from a loop this large on. */
    WORK_PER_THREAD = TUNED(15000000, 10000),
    FIRST_LOOP_WORK = TUNED(15000000, 10000),
    /* The smallest pieces of a shared loop. Passes are shared only down tall columns. */
    PIECE_MIN_WORK = TUNED(400000, 500),
    PIECE_MIN_ROWS = TUNED(128, 64),
    PASS_MIN_ROWS = TUNED(2048, 64),
    PIECE_MIN_COLS = TUNED(48, 24),

    /* QR goes by blocks while the unreduced part is at least this large. */
    BLOCKED_MIN_ROWS = TUNED(48, 6),
    BLOCKED_MIN_COLS = TUNED(8, 3),
    BLOCKED_MIN_WORDS = TUNED(50000, 60),
    /* Narrow blocks of pivots have fewer contenders. Wide ones take fewer passes, which counts from
     * so many entries on, or with vectors so wide that they wait for the cache. */
    WIDE_PIVOTS_MIN_WORDS = TUNED(3600000, 900),
    WIDE_PIVOTS_MIN_ROWS = TUNED(200, 12),
    /* A stand-in serves a panel that is at least so many times as tall as wide. */
    STAND_IN_MIN_HEIGHT = TUNED(4, 2),
    /* The most Gram columns computed in one product. */
    GRAM_BATCH = TUNED(8, 2),
    /* The first contenders of a block are one for each step, and so many more. */
    SPARE_CONTENDERS = 2,
    /* Norms settle after each batch if they have so many rows, and one in SETTLE_RATIO would else
     * contend in vain. */
    SETTLE_MIN_ROWS = TUNED(200, 8),
    SETTLE_RATIO = 3,

    /* Fused steps take reflectors up to this length, however large the matrix. */
    SHORT_REFLECTOR = TUNED(48, 4),
    /* Blocks give up if all but one of their first GUESS_TRIAL pivots need a pass of their own, or
     * two in a row end before that, and try again after FUSED_STINT steps. */
    GUESS_TRIAL = TUNED(5, 4),
    FUSED_STINT = TUNED(40, 3),

    /* The fused steps work on an aligned copy, unless the matrix is too tall for its steps to repay
     * that. A copy on the heap also needs so many steps, and has a largest size. */
    COPY_ROWS_PER_STEP = TUNED(32, 4),
    COPY_MIN_STEPS = TUNED(12, 3),
    COPY_MAX_WORDS = 1000000,
    /* The copy is by rows if there are so few, and at most twice as many as columns. */
    BY_ROWS_MAX_ROWS = TUNED(64, 12),

    /* From this many right-hand sides and reflectors on, these are applied in blocks. */
    BLOCKED_MIN_RHS = TUNED(16, 4),
    BLOCKED_MIN_REFLECTORS = TUNED(16, 3),

    /* The RZ step takes all rows as one panel while R12 has at most this many entries, and whole
     * blocks from this many rows on. */
    RZ_PANEL_WORDS = TUNED(2048, 64),
    RZ_WIDE_MIN_ROWS = TUNED(192, 20),

    /* Scalar loops serve RZ reflectors up to this length and this many products for each, and the
     * estimator's vectors up to this rank. */
    RZ_SCALAR_LENGTH = TUNED(8, 2),
    RZ_SCALAR_WORK = TUNED(32, 8),
    SCALAR_MAX_RANK = 4,
    /* Where DLAIC1 makes its own sums, scalar loops scale those vectors up to this length. */
    SCALAR_MAX_SCALED = 16
};

#endif
