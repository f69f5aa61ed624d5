/* Block sizes and crossovers of the tuned path. They move the last bits of a result, no more. */
#ifndef SLICOT_LSQ_TUNING_H
#define SLICOT_LSQ_TUNING_H

enum {
    /* Scratch on the stack: 48 KiB, enough for every step when M, N and NRHS are at most 64. */
    STACK_WORDS = 6144,

    /* Reflectors in a block, and in the leaves that a block is built from one by one. */
    BLOCK_WIDTH = 32,
    LEAF_WIDTH = 8,
    /* Columns that a block reflector updates at a time. */
    BLOCK_CHUNK = 1032,
    /* A packed factor takes a quarter of a 1 MiB second-level cache. */
    PACK_WORDS = 32768,

    /* QR goes by blocks while the unreduced part is at least this large. */
    BLOCKED_MIN_ROWS = 96,
    BLOCKED_MIN_COLS = 72,
    BLOCKED_MIN_WORDS = 100000,
    /* Gram columns computed in one product, and kept for later pivots. */
    GRAM_MIN_BATCH = 8,
    GRAM_CACHED_BATCH = 16,
    GRAM_BATCH = 32,
    GRAM_SLOTS = 128,

    /* The fused steps work on an aligned copy of a matrix up to this size, if it takes so many
     * steps that the copy pays. */
    COPY_MAX_WORDS = 1000000,
    COPY_MIN_STEPS = 12,
    COPY_ROWS_PER_STEP = 32,

    /* From this many right-hand sides and reflectors on, these are applied in blocks. */
    BLOCKED_MIN_RHS = 16,
    BLOCKED_MIN_REFLECTORS = 16,
    /* Block width where scratch must fit the stack, and for the rows of the RZ step. */
    NARROW_WIDTH = 16,
    /* The RZ step takes all rows as one panel while R12 has at most this many entries. */
    RZ_PANEL_WORDS = 2048,
    RZ_WIDE_MIN_ROWS = 192,
    SCALAR_MAX_RANK = 4,
    RZ_SCALAR_LENGTH = 8,
    RZ_SCALAR_WORK = 32
};

#endif
