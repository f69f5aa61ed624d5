/* Hints that turn loops over small arrays of vectors into straight code on registers. */
#ifndef SLICOT_LSQ_COMPILER_H
#define SLICOT_LSQ_COMPILER_H

#include <stdint.h>

#if defined(__clang__)
#define UNROLL _Pragma("clang loop unroll(full)")
#elif defined(__GNUC__)
#define UNROLL _Pragma("GCC unroll 8")
#else
#define UNROLL
#endif

/* Unoptimized, every inlined copy would keep stack slots of its own. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define SPECIALIZED static inline __attribute__((always_inline))
#else
#define SPECIALIZED static inline
#endif

#if defined(__GNUC__)
#define OUT_OF_LINE static __attribute__((noinline))
/* The offset may lead out of the array, so it is added as an integer. */
#define PREFETCH(array, offset)                                                                    \
    __builtin_prefetch((const void *)((uintptr_t)(array) + (uintptr_t)(offset) * sizeof *(array)))
#else
#define OUT_OF_LINE static
#define PREFETCH(array, offset) ((void)0)
#endif

#endif
