/* A sum down tall columns goes in slabs of rows, whose own sums are added from the first to the
 * last. So threads may share the slabs, and no sum has very many terms. */
#ifndef SLICOT_LSQ_SLABS_H
#define SLICOT_LSQ_SLABS_H

#include "kernels/kernels.h"

/* The most columns in a pass that has slabs. */
enum { SLAB_COLS = 16 };

_Static_assert(MAX_SLABS > 0 && MAX_SLABS <= 64, "the slabs' sums are on the stack");
_Static_assert((SLAB_MIN_ROWS & (SLAB_MIN_ROWS - 1)) == 0, "heights are rounded up to it");

static inline bool has_slabs(ptrdiff_t rows)
{
    return rows >= 2 * (ptrdiff_t)SLAB_MIN_ROWS;
}

/* The slabs that some of the columns' rows meet. Each starts at a multiple of height. */
typedef struct {
    span rows;
    ptrdiff_t height;
    ptrdiff_t count;
} slabs;

static inline slabs slabs_of(ptrdiff_t all_rows, span rows)
{
    const ptrdiff_t height = round_up(all_rows / MAX_SLABS + 1, SLAB_MIN_ROWS);
    return (slabs){rows, height, (rows.end - 1) / height - rows.first / height + 1};
}

static inline span rows_of_slab(const slabs *s, ptrdiff_t slab)
{
    const ptrdiff_t start = (s->rows.first / s->height + slab) * s->height;
    return overlap(s->rows, (span){start, start + s->height});
}

static inline void add_slabs(const slabs *s, double (*parts)[SLAB_COLS], ptrdiff_t cols,
                             double *sums)
{
    for (ptrdiff_t j = 0; j < cols; j++) {
        sums[j] = parts[0][j]; /* NOLINT(clang-analyzer-core.uninitialized.Assign): count > 0 */
        for (ptrdiff_t slab = 1; slab < s->count; slab++)
            sums[j] += parts[slab][j];
    }
}

#endif
