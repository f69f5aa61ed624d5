/* Hints that turn loops over small arrays of vectors into straight code on registers. */
#ifndef SLICOT_LSQ_COMPILER_H
#define SLICOT_LSQ_COMPILER_H

#if defined(__clang__)
#define UNROLL _Pragma("unroll")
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
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define OUT_OF_LINE static
#define PREFETCH(address) ((void)(address))
#endif

#endif
