/* The vector loops of one instruction set.
 *
 * The order of every sum follows from the sizes alone, never from an address (but see
 * weight_from), and equal columns of one call get equal results. Nothing outside a view is read or
 * written. */
#ifndef SLICOT_LSQ_KERNELS_H
#define SLICOT_LSQ_KERNELS_H

#include "kernels/compiler.h"
#include "matrix.h"
#include "range.h"
#include "tuning.h"

#include <stdbool.h>

/* SLICOT_LSQ_KERNELS names what is built beside the portable kernels, as the CMake option does. */
#ifndef SLICOT_LSQ_KERNELS
#define SLICOT_LSQ_KERNELS all
#endif
#define KERNELS_generic 1
#define KERNELS_avx2 2
#define KERNELS_avx512 4
#define KERNELS_neon 8
#define KERNELS_all 15
#define KERNELS_NAMED(name) KERNELS_##name
#define KERNELS_IN(name) KERNELS_NAMED(name)
#define WANTED_KERNELS KERNELS_IN(SLICOT_LSQ_KERNELS)
#if WANTED_KERNELS == 0
#error "SLICOT_LSQ_KERNELS must be all, generic, avx2, avx512 or neon"
#endif

/* On Windows gcc spills AVX registers to a stack that it does not align. The build says if it has
 * told the assembler to use unaligned moves. */
#if defined(HAS_GNU_EXTENSIONS) && defined(__x86_64__) &&                                          \
    (!(defined(_WIN32) || defined(__CYGWIN__)) || defined(__clang__) ||                            \
     defined(SLICOT_LSQ_UNALIGNED_MOVES))
#define BUILT_KERNELS (WANTED_KERNELS & (KERNELS_avx2 | KERNELS_avx512))
#elif defined(HAS_GNU_EXTENSIONS) && defined(__aarch64__) && defined(__ARM_NEON)
#define BUILT_KERNELS (WANTED_KERNELS & KERNELS_neon)
#else
#define BUILT_KERNELS 0
#endif

/* Doubles in a cache line, and in the widest vector. */
enum { LINE = 8 };
/* Columns that a single reflector meets at a time, and the most sums of one pass down the rows. */
enum { REFLECT_COLS = 4, MAX_SUMS = 16 };

/* A downdated squared norm is computed anew once it falls to this fraction of its last exact
 * value: the square root of the unit roundoff (Drmac and Bujanovic). */
#define DOWNDATE_LIMIT 1.0536712127723509e-8

/* The fall rule: an update may lag only while the largest partial norm stays within this factor of
 * what it was. The bound on each row's error grows by the same factor (docs/algorithm.md). */
#define FALL_LIMIT 8.0

static inline bool falls_too_far(double old_squares, double squares)
{
    return squares * (FALL_LIMIT * FALL_LIMIT) < old_squares;
}

/* The same for norms, whose squares may be out of range. */
static inline bool norm_falls_too_far(double old_norm, double norm)
{
    return norm < old_norm && falls_too_far(1.0, (norm / old_norm) * (norm / old_norm));
}

/* The fused steps' state; loops/sweep.h has their equations. Before step k, column j >= k still
 * lacks weights[j] times reflector k-1 and, if k is even, older_weights[j] times reflector k-2.
 * The vectors have whole cache lines. */
typedef struct {
    matrix a;        /* for column sweeps, padded with zeros to whole cache lines */
    ptrdiff_t steps; /* at most */
    ptrdiff_t reach; /* every reflector so far is zero from this row on */
    double *weights;
    double *older_weights;
    double *squares;       /* squared partial norms */
    double *exact_squares; /* their values when last computed, not downdated */
    matrix copy;           /* a itself for column sweeps; room for a' for row sweeps */
} fused_qr;

/* A pivot that has been brought up to date and swapped into place. */
typedef struct {
    ptrdiff_t came_from; /* NO_PIVOT after the last step, or if no squares are in range */
    double squares;      /* below the diagonal */
} taken_pivot;

enum { NO_PIVOT = -1 };

typedef struct {
    /* Sets the state for step 0 from the columns' exact squares, and takes the first pivot. */
    taken_pivot (*start)(const fused_qr *qr, const double *squares);
    /* Stores beta at (k, k) and scales the entries below it into a reflector, starts applying
     * that, downdates the norms and takes the next pivot. */
    taken_pivot (*step)(const fused_qr *qr, ptrdiff_t k, double beta, double factor, double tau);
    /* Leaves the columns from first on as they are before step k. */
    void (*finish)(const fused_qr *qr, ptrdiff_t k, ptrdiff_t first);
} sweeps;

/* Some rows in a textbook step. u is the last reflector's vector, and v becomes the new one's. */
typedef struct {
    matrix c;              /* c = c - u weights' */
    const double *weights; /* null if c stays as it is */
    const double *u;
    double *v;     /* v = (pivot - pivot_weight u) factor, and the pivot takes what v held */
    double *pivot; /* may be v or a column of c; null if v stays as it is */
    double pivot_weight;
    double factor;
} step_rows;

/* A vector x that is due to become [sine x; cosine]. */
typedef struct {
    double *x;
    double sine;
    double cosine;
    double dot;
} growing_vector;

typedef enum { PRODUCT_ASSIGN, PRODUCT_ADD, PRODUCT_SUBTRACT } product_mode;

/* Aligned room for a copy of part of a product's left factor; none, or PACK_MIN_WORDS or more. */
typedef struct {
    double *data;
    ptrdiff_t words;
} pack_buffer;

#define NO_PACK ((pack_buffer){NULL, 0})

/* A product cut at multiples of these, into pieces of two units or more, keeps its bits. */
enum { ROWS_UNIT = 32, COLS_UNIT = 12 };

/* A product with under PACK_FROM_COLS columns does not repay a copy of its left factor. */
enum { PACK_MIN_WORDS = 1024, PACK_FROM_COLS = 13, MAX_ORDER = 32 };

/* c = op(a) op(b), or c plus or minus that. At most one factor is transposed, and the inner
 * dimension is positive. With transpose_a nothing is subtracted. */
typedef struct {
    matrix c;
    product_mode mode;
    matrix a;
    bool transpose_a;
    matrix b;
    bool transpose_b;
    const ptrdiff_t *b_columns; /* with transpose_a and no pack: the columns of b to use, or null */
    pack_buffer pack;
} product;

static inline ptrdiff_t depth_of(const product *p)
{
    return p->transpose_a ? p->a.rows : p->a.cols;
}

typedef struct {
    const char *name;
    ptrdiff_t lanes; /* of a vector */
    ptrdiff_t narrow_width;

    /* Returns the largest of the columns' sums of squares; stores each unless squares is null.
     * Entries are clamped, as range.h says. */
    double (*column_squares)(const matrix *a, double *squares);
    /* The index of the first largest of count > 0 squares, none a NaN and one at least >= 0. */
    ptrdiff_t (*index_of_largest)(const double *x, ptrdiff_t count);
    /* The sum of the squares of c - lower d, for a lower triangle with zeros above it. */
    double (*residual_squares)(const double *c, const matrix *lower, const double *d);
    /* Makes each pair[i].x, of count numbers, [sine x; cosine], and returns their dot products with
     * z in pair[i].dot. */
    void (*extend_and_dot)(growing_vector pair[2], const double *z, ptrdiff_t count);
    void (*scale)(double *x, ptrdiff_t count, double factor);
    void (*swap)(double *x, double *y, ptrdiff_t count);

    /* Fills to with from's leading part, or with from and up to LINE - 1 rows of zeros. */
    void (*copy)(const matrix *from, const matrix *to);
    void (*transpose)(const matrix *from, const matrix *to);

    /* Applies I - tau [1; v] [1; v]' to [heads; body], where the row heads meets the 1. */
    void (*reflect)(double tau, const double *v, double *heads, ptrdiff_t heads_stride,
                    const matrix *body);
    /* c = c - u weights', then dots = c'v. One of the vectors u and v may be null. */
    void (*subtract_and_dot)(const matrix *c, const double *u, const double *weights,
                             const double *v, double *dots);
    /* The sum of the squares of x - weight u, which must not be too large. */
    double (*updated_squares)(const double *x, const double *u, double weight, ptrdiff_t count);
    /* Adds c'v to dots, once both are up to date. */
    void (*textbook_step)(const step_rows *rows, double *dots);
    /* For a panel [V d] of up to MAX_SUMS columns: x = c - V weights takes the place of d, which
     * takes that of c, and dots = [V x]' x. c may be d. The squares must be in range. */
    void (*update_pivot)(const matrix *panel, double *c, const double *weights, double *dots);
    /* c = (I - v t v')' c, for up to narrow_width columns of v. squares gets those of c's columns,
     * without the first v->cols rows; they must be in range. */
    void (*apply_narrow_block)(const matrix *v, const matrix *t_lower, const matrix *c,
                               double *squares);

    sweeps column_sweeps;
    sweeps row_sweeps;

    void (*multiply)(const product *p);
    /* x = inv(t) x for a small upper triangular t, whose lower part is not read. */
    void (*solve_upper)(const matrix *t, const matrix *x);
} kernel_table;

extern const kernel_table slicot_lsq_generic_kernels;
extern const kernel_table slicot_lsq_avx2_kernels;
extern const kernel_table slicot_lsq_avx512_kernels;
extern const kernel_table slicot_lsq_neon_kernels;

/* The widest table that the processor can run, but none wider than the one that cap names. */
const kernel_table *slicot_lsq_widest_kernels(const char *cap);

#endif
