/* What the entry points share in checking and setting their arguments. */
#ifndef SLICOT_LSQ_ARGUMENTS_H
#define SLICOT_LSQ_ARGUMENTS_H

#include "lapack/lapack.h"
#include "qr/rank_estimator.h"

#include <math.h>
#include <stdbool.h>

enum { QUERY = -1 };

/* Each routine's object refers to all four, so a linker that takes one from the archive takes the
 * others too, unless it has them already. The pkg-config file asks for the objects by these names.
 */
typedef void any_routine(void);
#define LINK_ALL_FOUR_WITH(routine)                                                                \
    any_routine *const slicot_lsq_with_##routine[] = {                                             \
        (any_routine *)mb02qd, (any_routine *)mb02qy, (any_routine *)mb03od,                       \
        (any_routine *)mb03oy}

/* Only the first letter of a mode counts, in either case, whatever the locale. */
static inline bool is_mode(const char *mode, char upper_case)
{
    return *mode == upper_case || *mode == upper_case - 'A' + 'a';
}

/* A NaN is neither, and raises no flag: SLICOT's other routines compute tolerances from their data,
 * and go on whatever comes of it. */
static inline bool is_negative(double x)
{
    return !isnan(x) && x < 0.0;
}

static inline bool is_outside_0_to_1(double x)
{
    return !isnan(x) && (x < 0.0 || x > 1.0);
}

static inline bool is_too_little_work(integer ldwork, double minimum)
{
    return ldwork != QUERY && (double)ldwork < minimum;
}

/* Whether an INTEGER can hold a query's answer. If not, INFO says so without XERBLA. */
static inline bool is_countable(double words)
{
    return words <= (double)INTEGER_MAX;
}

/* A value for DWORK(1) that the routine accepts, even where LAPACK's own formula overflowed. */
static inline double reported_work(double best, double minimum)
{
    return greater(best < (double)INTEGER_MAX ? best : (double)INTEGER_MAX, minimum);
}

static inline void report_rank(const rank_estimate *found, integer *rank, double *sval)
{
    *rank = (integer)found->rank;
    for (int i = 0; i < 3; i++) /* one wide load would wait for the stores before it */
        sval[i] = found->sval[i];
}

/* Both solves start with m, n, nrhs, a and lda. The position of the first illegal one, or 0. */
static inline int check_sizes_and_a(const matrix *a, ptrdiff_t nrhs)
{
    if (a->rows < 0)
        return 1;
    if (a->cols < 0)
        return 2;
    if (nrhs < 0)
        return 3;
    if (a->data == NULL && a->rows > 0 && a->cols > 0)
        return 4;
    return a->stride < larger(1, a->rows) ? 5 : 0;
}

/* The same for their b, which is at that position, and ldb, which follows it. */
static inline int check_b(const matrix *a, const matrix *b, int position)
{
    const ptrdiff_t rows = larger(a->rows, a->cols);
    if (b->data == NULL && rows > 0 && b->cols > 0)
        return position;
    return b->stride < larger(1, rows) ? position + 1 : 0;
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
