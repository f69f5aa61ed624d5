/* Matrix products on register tiles. A tile loads vectors of the left factor and broadcasts entries
 * of the right one, so the right factor is never copied and its alignment does not matter. */
#ifndef SLICOT_LSQ_PRODUCTS_H
#define SLICOT_LSQ_PRODUCTS_H

#include "kernels/loops/dot_products.h"

enum {
    TILE_ROWS = TILE_VECTORS * WIDTH,
    TALL_TILE_VECTORS = 8, /* for one column: enough sums to keep the adders busy */
    TALL_STRIPS = TALL_TILE_VECTORS / TILE_VECTORS
};

_Static_assert(TILE_VECTORS <= (int)TALL_TILE_VECTORS &&
                   TALL_TILE_VECTORS <= TILE_VECTORS * TILE_COLS,
               "a tall tile does not fit");

_Static_assert(PRODUCT_DEPTH > 0 && UNPACKED_ROWS > 0 && UNPACKED_ROWS % ROWS_UNIT == 0 &&
                   TRANSPOSED_ROWS > 0 && TRANSPOSED_ROWS % ROWS_UNIT == 0 &&
                   TRANSPOSED_ROWS <= (int)PACK_MIN_WORDS,
               "a part has whole strips, and a term at least");

/* Part of a product: c (+)= a b, with a in strips of TILE_ROWS rows, strip_step words apart. */
typedef struct {
    matrix c;
    product_mode mode;
    ptrdiff_t depth;
    const double *a;
    ptrdiff_t a_stride;
    ptrdiff_t strip_step;
    const double *b;
    ptrdiff_t b_row_step;
    ptrdiff_t b_col_step;
    bool fetches; /* the next tile's columns of b, a line for each term */
} product_part;

/* The shape of a tile, in constants. Its last vector has the given number of lanes. */
typedef struct {
    ptrdiff_t vectors;
    ptrdiff_t lanes;
    ptrdiff_t cols;
} tile_shape;

/* Term k of a tile's sums is the column at a + k a_step times the row b[j][k b_step]. */
typedef struct {
    const double *a;
    ptrdiff_t a_step;
    const double *const *b;
    ptrdiff_t b_step;
} tile_factors;

SPECIALIZED void add_term(vec sums[], tile_shape t, tile_factors f, ptrdiff_t k)
{
    vec left[TALL_TILE_VECTORS];
    UNROLL
    for (ptrdiff_t i = 0; i < t.vectors; i++)
        left[i] = vec_load_first(f.a + k * f.a_step + i * WIDTH, t.lanes);
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        const vec right = vec_splat(f.b[j][k * f.b_step]);
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            sums[i + j * t.vectors] = vec_add_product(sums[i + j * t.vectors], left[i], right);
    }
}

SPECIALIZED void clear_tile(vec sums[], tile_shape t)
{
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            sums[i + j * t.vectors] = vec_zero();
    }
}

/* Loads come before stores: columns a multiple of 4 KiB apart overlap in the processor's eyes. */
SPECIALIZED void store_tile(vec sums[], tile_shape t, double *c, ptrdiff_t stride,
                            product_mode mode)
{
    if (mode != PRODUCT_ASSIGN) {
        UNROLL
        for (ptrdiff_t j = 0; j < t.cols; j++) {
            UNROLL
            for (ptrdiff_t i = 0; i < t.vectors; i++) {
                vec *const sum = &sums[i + j * t.vectors];
                const vec old = vec_load_first(c + i * WIDTH + j * stride, t.lanes);
                *sum = mode == PRODUCT_ADD ? vec_add(old, *sum) : vec_sub(old, *sum);
            }
        }
    }
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            vec_store_first(c + i * WIDTH + j * stride, sums[i + j * t.vectors], t.lanes);
    }
}

SPECIALIZED void product_tile(const product_part *p, tile_factors f, double *c, tile_shape t)
{
    for (ptrdiff_t start = 0; start < p->depth; start += RUN_TERMS) {
        const ptrdiff_t end = smaller(start + RUN_TERMS, p->depth);
        vec sums[TILE_COLS * TILE_VECTORS];
        clear_tile(sums, t);
        ptrdiff_t k = start;
        for (; t.cols == TILE_COLS && t.lanes == WIDTH && p->fetches && k < end; k++) {
            const ptrdiff_t ahead = TILE_COLS + smaller(k % LINE, TILE_COLS - 1);
            prefetch(f.b[0], ahead * p->b_col_step + k, SECOND_LEVEL);
            add_term(sums, t, f, k);
        }
        for (; k < end; k++)
            add_term(sums, t, f, k);
        store_tile(sums, t, c, p->c.stride, mode_of_part(p->mode, start));
    }
}

SPECIALIZED void product_columns(const product_part *p, ptrdiff_t j, ptrdiff_t cols)
{
    const double *b[TILE_COLS];
    UNROLL
    for (ptrdiff_t l = 0; l < cols; l++)
        b[l] = p->b + (j + l) * p->b_col_step;
    double *const c = entry(p->c, 0, j);
    const ptrdiff_t strips = p->c.rows / TILE_ROWS;
    const tile_shape full = {TILE_VECTORS, WIDTH, cols};
    tile_factors f = {p->a, p->a_stride, b, p->b_row_step};
    ptrdiff_t s = 0;
    for (; cols == 1 && p->strip_step == TILE_ROWS && s + TALL_STRIPS <= strips; s += TALL_STRIPS) {
        f.a = p->a + s * TILE_ROWS;
        product_tile(p, f, c + s * TILE_ROWS, (tile_shape){TALL_TILE_VECTORS, WIDTH, 1});
    }
    for (; s < strips; s++) {
        f.a = p->a + s * p->strip_step;
        product_tile(p, f, c + s * TILE_ROWS, full);
    }

    const ptrdiff_t top = strips * TILE_ROWS;
    const ptrdiff_t whole = (p->c.rows - top) / WIDTH;
    const ptrdiff_t lanes = few_lanes(p->c.rows - top);
    f.a = p->a + strips * p->strip_step;
    UNROLL
    for (ptrdiff_t vectors = 1; vectors < TILE_VECTORS; vectors++)
        if (vectors == whole)
            product_tile(p, f, c + top, (tile_shape){vectors, WIDTH, cols});
    f.a += whole * WIDTH;
    if (lanes > 0)
        product_tile(p, f, c + top + whole * WIDTH, (tile_shape){1, lanes, cols});
}

OUT_OF_LINE void multiply_part(const product_part *p)
{
    ptrdiff_t j = 0;
    for (; j + TILE_COLS <= p->c.cols; j += TILE_COLS)
        product_columns(p, j, TILE_COLS);
    for (; j < p->c.cols; j++)
        product_columns(p, j, 1);
}

/* Copies the part's share of op(a), which starts at (top, start), into contiguous strips. */
static void pack_left_factor(const product *p, ptrdiff_t top, ptrdiff_t start, product_part *part)
{
    part->a = p->pack.data;
    part->a_stride = smaller(TILE_ROWS, round_up(part->c.rows, WIDTH));
    part->strip_step = part->a_stride * part->depth;
    for (ptrdiff_t i = 0; i < part->c.rows; i += TILE_ROWS) {
        const matrix strip = {p->pack.data + i * part->depth, smaller(TILE_ROWS, part->c.rows - i),
                              part->depth, part->a_stride};
        if (p->transpose_a) {
            const matrix source = trailing(p->a, start, top + i);
            transpose_by_tiles(&source, &strip);
        } else {
            const matrix source = trailing(p->a, top + i, start);
            copy(&source, &strip);
        }
    }
}

static void multiply(const product *p)
{
    const bool packed = p->pack.data != NULL && p->c.cols >= PACK_FROM_COLS;
    if (p->transpose_a && (!packed || !SPLATS_FREELY || p->c.rows < LINE)) {
        multiply_by_dots(p);
        return;
    }

    /* A transposed left factor is short and deep: take long runs down the right factor's columns.
     * Otherwise take long runs down those of c. */
    const ptrdiff_t inner = depth_of(p);
    ptrdiff_t depth = smaller(inner, PRODUCT_DEPTH);
    ptrdiff_t rows = UNPACKED_ROWS;
    if (p->transpose_a) {
        rows = smaller(round_up(p->c.rows, TILE_ROWS), TRANSPOSED_ROWS);
        depth = p->pack.words / rows;
    } else if (packed) {
        depth = smaller(depth, p->pack.words / TILE_ROWS);
        rows = p->pack.words / depth / TILE_ROWS * TILE_ROWS;
    }

    for (ptrdiff_t top = 0; top < p->c.rows; top += rows) {
        for (ptrdiff_t start = 0; start < inner; start += depth) {
            product_part part = {
                .c = block(p->c, top, 0, smaller(rows, p->c.rows - top), p->c.cols),
                .mode = mode_of_part(p->mode, start),
                .depth = smaller(depth, inner - start),
                .b = p->transpose_b ? entry(p->b, 0, start) : entry(p->b, start, 0),
                .b_row_step = p->transpose_b ? p->b.stride : 1,
                .b_col_step = p->transpose_b ? 1 : p->b.stride,
                .fetches = p->transpose_a && p->b.rows * p->b.cols > FETCH_FROM_WORDS};
            if (packed) {
                pack_left_factor(p, top, start, &part);
            } else {
                part.a = entry(p->a, top, start);
                part.a_stride = p->a.stride;
                part.strip_step = TILE_ROWS;
            }
            multiply_part(&part);
        }
    }
}

#endif
