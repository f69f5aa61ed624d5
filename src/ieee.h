/* The library tests for NaN and infinity, and its error bounds need each operation as written. */
#ifndef SLICOT_LSQ_IEEE_H
#define SLICOT_LSQ_IEEE_H

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||           \
    defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||                               \
    defined(__NO_SIGNED_ZEROS__) || defined(_M_FP_FAST)
#error "slicot_lsq needs IEEE arithmetic: compile it without -ffast-math, -Ofast or their parts"
#endif

/* Intel's default is fast math, which no macro shows. */
#if defined(__INTEL_LLVM_COMPILER)
#pragma float_control(precise, on)
#pragma clang fp contract(off)
#pragma clang fp exceptions(maytrap)
#endif

#endif
