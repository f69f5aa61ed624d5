/* Hints that turn loops over small arrays of vectors into straight code on registers. */
#ifndef SLICOT_LSQ_COMPILER_H
#define SLICOT_LSQ_COMPILER_H

/* clang-cl has them, but does not claim to be gcc. */
#if defined(__GNUC__) || defined(__clang__)
#define HAS_GNU_EXTENSIONS
#endif

#if defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed" /* a hint that it cannot follow is no fault */
#define UNROLL _Pragma("clang loop unroll(full)")
#define ROLLED _Pragma("clang loop unroll(disable)")
#elif defined(__GNUC__)
#define UNROLL _Pragma("GCC unroll 12")
#define ROLLED _Pragma("GCC unroll 1")
#else
#define UNROLL
#define ROLLED
#endif

/* Unoptimized, every inlined copy would keep stack slots of its own. */
#if defined(HAS_GNU_EXTENSIONS) && defined(__OPTIMIZE__)
#define SPECIALIZED static inline __attribute__((always_inline))
#else
#define SPECIALIZED static inline
#endif

#if defined(HAS_GNU_EXTENSIONS)
#define OUT_OF_LINE static __attribute__((noinline))
#elif defined(_MSC_VER)
#define OUT_OF_LINE static __declspec(noinline)
#else
#define OUT_OF_LINE static
#endif

/* The functions between these two may use an instruction set, whatever the compiler's flags. */
#define PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define BEGIN_TARGET(features)                                                                     \
    PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(features) PRAGMA(GCC push_options) PRAGMA(GCC target(features))
#define END_TARGET PRAGMA(GCC pop_options)
#endif

#endif
