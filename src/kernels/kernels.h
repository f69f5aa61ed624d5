/* The vector loops of one instruction set.
 *
 * The order of every sum follows from the rows that it covers, never from an address, a thread or
 * the other columns of a call. Nothing outside a view is read or written. */
#ifndef SLICOT_LSQ_KERNELS_H
#define SLICOT_LSQ_KERNELS_H

#include "kernels/compiler.h"
#include "kernels/partial_norms.h"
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

/* Some columns, each of which still owes its weight times u, the last reflector's vector. */
typedef struct {
    matrix c;
    const ptrdiff_t *list; /* of c.cols places in c, or null for the first so many */
    double *weights;
} column_set;

static inline ptrdiff_t place_in(const column_set *set, ptrdiff_t j)
{
    return set->list != NULL ? set->list[j] : j;
}

/* A pivot that is yet to become a reflector's vector: v = column factor, and column = v's old
 * entries. They may be one array. */
typedef struct {
    double *column;
    double *v;
    double factor;
} pivot_move;

/* What a pass does to each column c, in each of its rows. */
typedef struct {
    const pivot_move *move; /* comes first, unless it is null */
    const double *u;        /* c = c - weight u, unless u is null */
    const double *v;        /* sum = v'c, unless v is null */
    bool squares;           /* with no v: sum = |boost c|^2 */
    double boost;
    bool is_upward; /* takes its runs from the last to the first */
} pass;

/* Where a reflector I - tau [1; v] [1; v]' meets a set's columns with its 1. */
typedef struct {
    double *heads; /* by the columns' places */
    ptrdiff_t stride;
    double in_u; /* u's entry in that row */
    double tau;
} head_row;

/* A QR on a transposed copy, where each vector holds one row of several columns. The arrays have
 * whole cache lines. Before step k, column j >= k owes weights[j] times reflector k - 1. */
typedef struct {
    matrix a; /* receives each pivot */
    matrix copy;
    ptrdiff_t reach; /* every reflector so far is zero from this row on */
    double *weights;
    partial_norms norms;
} transposed_qr;

/* A vector x that is due to become [sine x; cosine]. */
typedef struct {
    double *x;
    double sine;
    double cosine;
    double dot;
} growing_vector;

typedef struct {
    const char *name;
    ptrdiff_t lanes; /* of a vector */
    ptrdiff_t group; /* the columns that a pass takes at a time */

    /* Returns the largest of the columns' sums of squares; stores each unless squares is null.
     * Entries are clamped, as range.h says. */
    double (*column_squares)(const matrix *a, double *squares);
    /* The index of the first largest of count > 0 numbers, or 0 if all are negative. */
    ptrdiff_t (*index_of_largest)(const double *x, ptrdiff_t count);
    /* Makes each pair[i].x, of count numbers, [sine x; cosine], and returns their dot products with
     * z in pair[i].dot. */
    void (*extend_and_dot)(growing_vector pair[2], const double *z, ptrdiff_t count);
    void (*scale)(double *x, ptrdiff_t count, double factor);
    void (*swap)(double *x, double *y, ptrdiff_t count);
    /* Fills to with the start of from'. */
    void (*transpose)(const matrix *from, const matrix *to);

    /* Some rows of a pass, one at least. */
    void (*pass_down)(const column_set *set, const pass *p, span rows, double *sums);
    /* After a pass, with its sums: head = head - weight in_u, weight = tau (head + sum), and
     * head = head - weight. Downdates the norms unless they are null; true if one is worn. */
    bool (*take_heads)(const column_set *set, const head_row *row, const double *sums,
                       const partial_norms *norms);

    /* Fills the copy and its arrays for step 0. */
    void (*start_across)(const transposed_qr *qr, const partial_norms *norms);
    /* Moves column j, with what it owes, to a's column k, and the copy's column k to place j.
     * Returns the pivot's boosted squares below row k. */
    double (*fetch_pivot)(const transposed_qr *qr, ptrdiff_t k, ptrdiff_t j);
    /* Scales that pivot into reflector k, which the later columns take. Returns the first of them
     * with the largest norm. */
    ptrdiff_t (*pass_across)(const transposed_qr *qr, ptrdiff_t k, double factor, double tau);
    /* Before step k, moves the columns from first on back to a, with what they owe. */
    void (*return_columns)(const transposed_qr *qr, ptrdiff_t k, ptrdiff_t first);

    /* x = inv(t) x for an upper triangular t, whose lower part is not read. */
    void (*solve_upper)(const matrix *t, const matrix *x);
} kernel_table;

extern const kernel_table slicot_lsq_generic_kernels;
extern const kernel_table slicot_lsq_avx2_kernels;
extern const kernel_table slicot_lsq_avx512_kernels;
extern const kernel_table slicot_lsq_neon_kernels;

/* The widest table that the processor can run, but none wider than the one that cap names. */
const kernel_table *slicot_lsq_widest_kernels(const char *cap);

#endif
