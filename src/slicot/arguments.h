/* What the four entry points share in checking their arguments. */
#ifndef SLICOT_LSQ_ARGUMENTS_H
#define SLICOT_LSQ_ARGUMENTS_H

#include "lapack/lapack.h"

#include <math.h>
#include <stdbool.h>

enum { QUERY = -1 };

/* Only the first letter of a mode counts, in either case, whatever the locale. */
static inline bool is_mode(const char *mode, char upper_case)
{
    return *mode == upper_case || *mode == upper_case - 'A' + 'a';
}

/* These are false for a NaN, and raise no flag on one. */
static inline bool is_nonnegative(double x)
{
    return !isnan(x) && x >= 0.0;
}

static inline bool is_fraction(double x)
{
    return is_nonnegative(x) && x <= 1.0;
}

/* A query is refused when no INTEGER could hold its answer. */
static inline bool is_legal_work(integer ldwork, double minimum)
{
    return minimum <= (double)(ldwork == QUERY ? INTEGER_MAX : ldwork);
}

/* A value for DWORK(1) that the routine accepts, even where LAPACK's own formula overflowed. */
static inline double reported_work(double best, double minimum)
{
    const double limited = best < (double)INTEGER_MAX ? best : (double)INTEGER_MAX;
    return limited > minimum ? limited : minimum;
}

/* Sets info from the position of the first illegal argument, 0 for none, and reports that one. */
static inline bool reject(const char *routine, integer position, integer *info)
{
    *info = -position;
    if (position != 0)
        lapack_report_illegal(routine, position);
    return position != 0;
}

#endif
