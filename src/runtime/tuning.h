/* Block sizes and crossovers of the tuned engine. They move the last bits of a result, no more. */
#ifndef SLICOT_LSQ_TUNING_H
#define SLICOT_LSQ_TUNING_H

enum {
    /* Scratch on the stack: 48 KiB, enough for every step when M, N and NRHS are at most 64. */
    STACK_WORDS = 6144,

    /* Reflectors in a block, and in the leaves that a block is built from one by one. */
    BLOCK_WIDTH = 32,
    LEAF_WIDTH = 8,
    /* The block width under WIDE_MIN_ROWS rows, where the scratch must fit the stack. */
    NARROW_WIDTH = 16,
    WIDE_MIN_ROWS = 96,
    /* Columns that a block reflector updates at a time. */
    BLOCK_CHUNK = 1032,
    /* A packed factor takes a quarter of a 1 MiB second-level cache. */
    PACK_WORDS = 32768,

    /* A long sum is cut into slabs of at least so many rows, if it has few columns of results. */
    SLAB_MIN_ROWS = 512,
    MAX_SLABS = 64,
    SLAB_MAX_COLS = 1024,

    /* Work is counted in a product's floating-point operations. A word of a pass over memory counts
     * as PASS_WORK of them, and the loss from moving a cached word between cores as MOVE_WORK. */
    PASS_WORK = 16,
    MOVE_WORK = 400,
    /* A call gets a thread for each WORK_PER_THREAD that it has met, from a loop this large on. */
    WORK_PER_THREAD = 15000000,
    FIRST_LOOP_WORK = 30000000,
    /* The smallest pieces of a shared loop. Passes are shared only down tall columns. */
    PIECE_MIN_WORK = 400000,
    PIECE_MIN_ROWS = 128,
    PASS_MIN_ROWS = 2048,
    PIECE_MIN_COLS = 48,

    /* Fused steps take reflectors up to this length, however large the matrix. */
    SHORT_REFLECTOR = 48,
    /* Blocks give up if all but one of their first GUESS_TRIAL pivots need a pass of their own, and
     * try again after FUSED_STINT steps. */
    GUESS_TRIAL = 5,
    FUSED_STINT = 40,
    /* A block of so many pivots or more ends rather than lose the use of its Cholesky factor. */
    SOUND_MIN_WIDTH = 16,

    /* QR goes by blocks while the unreduced part is at least this large. */
    BLOCKED_MIN_ROWS = 48,
    BLOCKED_MIN_COLS = 8,
    BLOCKED_MIN_WORDS = 75000,
    /* The most Gram columns computed in one product. A small batch wastes fewer columns, and a
     * large one takes fewer passes. */
    GRAM_BATCH = 32,
    /* Gram columns kept for later pivots. */
    GRAM_SLOTS = 128,

    /* The fused steps work on an aligned copy, unless the matrix is too tall for its steps to repay
     * that. A copy on the heap also needs so many steps, and has a largest size. */
    COPY_ROWS_PER_STEP = 32,
    COPY_MIN_STEPS = 12,
    COPY_MAX_WORDS = 1000000,

    /* From this many right-hand sides and reflectors on, these are applied in blocks. */
    BLOCKED_MIN_RHS = 16,
    BLOCKED_MIN_REFLECTORS = 16,

    /* The RZ step takes all rows as one panel while R12 has at most this many entries, and whole
     * blocks from this many rows on. */
    RZ_PANEL_WORDS = 2048,
    RZ_WIDE_MIN_ROWS = 192,

    /* Scalar loops serve RZ reflectors up to this length and this many products for each, and the
     * estimator's vectors up to this rank. */
    RZ_SCALAR_LENGTH = 8,
    RZ_SCALAR_WORK = 32,
    SCALAR_MAX_RANK = 4
};

#endif
