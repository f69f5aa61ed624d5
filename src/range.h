/* Every threshold that keeps numbers from overflow and underflow, and which mechanism serves when.
 *
 * Driver    MB02QD and MB02QY scale A, or B, as LAPACK's drivers do, if its largest entry is not
 *           SAFE. On either engine; the rest are the tuned engine's (solver/scaling.h).
 * Clamp     A first sum of squares counts a huge entry, an infinity or a NaN as SQUARES_CLAMP. It
 *           raises no flag, and shows whether the squares are accurate (the kernels).
 * Scale     A tiny A is multiplied by a power of two. One that is NEAR_OVERFLOW is divided until it
 *           is not, or only by 4 if it also has entries that are not SAFE (pivoted_qr.c).
 * Boost     The partial norms' squares are of the entries times a power of two, chosen anew when
 *           the largest leaves the range. One whose floor is under FLOOR_LOW has lost digits to
 *           underflow, and is computed anew then (pivoted_qr.c).
 * Prescale  A single reflector or norm whose squares are out of range boosts just its own column
 *           (reflector.h).
 * Fading    Past the rank, a remainder that has become too small is scaled up. If it becomes too
 *           small again, it is set to zero (pivoted_qr.c).
 * Shrink    An estimate of the largest singular value that is NEAR_OVERFLOW goes on in smaller
 *           units (rank_estimator.c). */
#ifndef SLICOT_LSQ_RANGE_H
#define SLICOT_LSQ_RANGE_H

#include "ieee.h"

#include <float.h>
#include <stdbool.h>

/* Each threshold is a power of two. These are the exponents. */
#define SAFE_BITS 970
#define CLAMP_BITS 460
#define SQUARES_BITS 900
#define FLOOR_BITS 990
#define UNBOOSTED_BITS 300
#define BOOST_DOWN_BITS 600
#define BOOST_UP_BITS 700
#define NEAR_OVERFLOW_BITS 1000
#define SHRINK_BITS 32
#define PRODUCT_BITS 960

/* clang-format off */
#define HEX_POWER(bits) 0x1p##bits
#define HEX_RECIPROCAL(bits) 0x1p-##bits
/* clang-format on */
#define TWO_TO(bits) HEX_POWER(bits)
#define TWO_TO_MINUS(bits) HEX_RECIPROCAL(bits)

#define SAFE_LOW TWO_TO_MINUS(SAFE_BITS)
#define SAFE_HIGH TWO_TO(SAFE_BITS)
#define SQUARES_CLAMP TWO_TO(CLAMP_BITS)
#define SQUARES_LOW TWO_TO_MINUS(SQUARES_BITS)
#define SQUARES_HIGH TWO_TO(SQUARES_BITS)
#define FLOOR_LOW TWO_TO_MINUS(FLOOR_BITS)
#define NEAR_OVERFLOW TWO_TO(NEAR_OVERFLOW_BITS)
#define SMAX_SHRINK TWO_TO_MINUS(SHRINK_BITS)
/* The LAPACK engine lets DORMQR sum products up to this size. */
#define PRODUCT_HIGH TWO_TO(PRODUCT_BITS)

/* Of a double: overflow, the least normal and the least subnormal number, and the precision. No
 * sum has more than 2^TERM_BITS terms, which would fill 128 terabytes. */
enum {
    OVERFLOW_BITS = DBL_MAX_EXP,
    NORMAL_BITS = 1 - DBL_MIN_EXP,
    SUBNORMAL_BITS = NORMAL_BITS + DBL_MANT_DIG - 1,
    PRECISION_BITS = DBL_MANT_DIG - 1,
    TERM_BITS = 44
};

_Static_assert(SAFE_BITS + PRECISION_BITS == NORMAL_BITS, "LAPACK's safe minimum over precision");
_Static_assert(2 * CLAMP_BITS > SQUARES_BITS,
               "a sum with a clamped entry is not taken for accurate");
_Static_assert(2 * CLAMP_BITS + TERM_BITS < OVERFLOW_BITS, "a sum of clamped squares is finite");
_Static_assert(SQUARES_BITS + TERM_BITS + DBL_MANT_DIG < NORMAL_BITS,
               "squares that underflow cost an accurate sum no digit");
_Static_assert(CLAMP_BITS < SAFE_BITS && SQUARES_BITS + TERM_BITS < 2 * SAFE_BITS,
               "the driver need not scale a matrix that is ordinary, or has accurate squares");
_Static_assert(2 * UNBOOSTED_BITS + TERM_BITS < SQUARES_BITS,
               "squares are accurate if their largest entry gets no boost");
_Static_assert(2 * (OVERFLOW_BITS - BOOST_DOWN_BITS) + TERM_BITS < SQUARES_BITS &&
                   2 * (BOOST_DOWN_BITS - UNBOOSTED_BITS) < SQUARES_BITS,
               "and after a boost down");
_Static_assert(2 * (SUBNORMAL_BITS - BOOST_UP_BITS) < SQUARES_BITS &&
                   2 * (BOOST_UP_BITS - UNBOOSTED_BITS) + TERM_BITS < SQUARES_BITS,
               "and after a boost up");
_Static_assert(SAFE_BITS < NEAR_OVERFLOW_BITS &&
                   NEAR_OVERFLOW_BITS + TERM_BITS / 2 + 1 < OVERFLOW_BITS,
               "a weight, which is up to twice its column's norm, is finite below NEAR_OVERFLOW");
_Static_assert(FLOOR_BITS > SQUARES_BITS + DBL_MANT_DIG / 2 && FLOOR_BITS < NORMAL_BITS,
               "a square that has just left the range is kept, and its floor has all its digits");
_Static_assert(SQUARES_BITS / 2 + BOOST_UP_BITS > SUBNORMAL_BITS,
               "what has faded twice is under the least subnormal number");
_Static_assert(SHRINK_BITS > TERM_BITS / 2,
               "smax is at most a column's norm times the rank's root");
_Static_assert(PRODUCT_BITS + TERM_BITS < OVERFLOW_BITS, "a sum of such products is finite");

static inline bool squares_are_accurate(double squares)
{
    return squares > SQUARES_LOW && squares < SQUARES_HIGH;
}

/* Whether a largest magnitude is far from both ends of the range. */
static inline bool is_ordinary(double magnitude)
{
    return magnitude > TWO_TO_MINUS(CLAMP_BITS) && magnitude < SQUARES_CLAMP;
}

/* An exact factor that brings a vector with this largest magnitude to where squares are accurate.
 */
static inline double boost_for(double magnitude)
{
    if (magnitude > TWO_TO(UNBOOSTED_BITS))
        return TWO_TO_MINUS(BOOST_DOWN_BITS);
    return magnitude < TWO_TO_MINUS(UNBOOSTED_BITS) ? TWO_TO(BOOST_UP_BITS) : 1.0;
}

#endif
