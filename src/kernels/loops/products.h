/* Matrix products on register tiles. A tile loads vectors of the left factor and broadcasts entries
 * of the right one, so the right factor is never copied and its alignment does not matter. */

enum {
    TILE_ROWS = TILE_VECTORS * WIDTH,
    THIN_TILE_COLS = 12, /* for one vector of rows: enough sums to keep the adders busy */
    PACK_FROM_COLS = 13, /* a narrower product does not repay a copy of the left factor */
    PRODUCT_DEPTH = 128, /* of one pass, when the left factor is not transposed */
    SPLAT_FROM_STRIPS = 8,
    UNPACKED_ROWS = 512,
    TRANSPOSED_ROWS = 64
};

_Static_assert(THIN_TILE_COLS <= TILE_VECTORS * TILE_COLS, "a thin tile has too many sums");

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
    bool prefetches_b; /* the next tile's columns, which then are contiguous */
} product_part;

/* The shape of a tile, in constants. Its last vector has the given number of lanes. */
typedef struct {
    ptrdiff_t vectors;
    ptrdiff_t lanes;
    ptrdiff_t cols;
    bool is_splatted; /* each entry of the right factor is stored as a vector */
} tile_shape;

/* sums = sums + (a column of the left factor) (a row of the right one) */
SPECIALIZED void add_outer_product(vec sums[], tile_shape t, const double *a, const double *b,
                                   ptrdiff_t b_col_step)
{
    vec left[TILE_VECTORS];
    UNROLL
    for (ptrdiff_t i = 0; i < t.vectors; i++)
        left[i] = vec_load_first(a + i * WIDTH, t.lanes);
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        const vec right = t.is_splatted ? vec_load(b + j * WIDTH) : vec_splat(b[j * b_col_step]);
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            sums[i + j * t.vectors] = vec_add_product(sums[i + j * t.vectors], left[i], right);
    }
}

/* Terms k to end of the tile's sums. */
SPECIALIZED void product_run(const product_part *p, const double *a, const double *b, double *c,
                             tile_shape t, ptrdiff_t k, ptrdiff_t end)
{
    const product_mode mode = mode_of_part(p->mode, k);
    vec sums[TILE_COLS * TILE_VECTORS];
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            sums[i + j * t.vectors] = vec_zero();
    }
    /* A line of each of the next tile's columns for each line of this one's. Pairs take
     * long enough for the processor to fetch ahead. */
    if (WIDTH > 2 && t.cols >= TILE_COLS && t.lanes == WIDTH && p->prefetches_b) {
        for (; k + LINE <= end; k += LINE) {
            UNROLL
            for (ptrdiff_t j = 0; j < t.cols; j++)
                prefetch(b + k, (t.cols + j) * p->b_col_step);
            UNROLL
            for (ptrdiff_t i = 0; i < LINE; i++)
                add_outer_product(sums, t, a + (k + i) * p->a_stride, b + k + i, p->b_col_step);
        }
    }
    const ptrdiff_t b_row_step = t.is_splatted ? t.cols * WIDTH : p->b_row_step;
    for (; k < end; k++)
        add_outer_product(sums, t, a + k * p->a_stride, b + k * b_row_step, p->b_col_step);

    const ptrdiff_t stride = p->c.stride;
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors; i++)
            store_product(c + i * WIDTH + j * stride, sums[i + j * t.vectors], t.lanes, mode);
    }
}

SPECIALIZED void product_tile(const product_part *p, const double *a, const double *b, double *c,
                              tile_shape t)
{
    UNROLL
    for (ptrdiff_t j = 0; j < t.cols; j++) {
        UNROLL
        for (ptrdiff_t i = 0; i < t.vectors * WIDTH; i += LINE)
            prefetch(c, i + j * p->c.stride);
    }
    for (ptrdiff_t k = 0; k < p->depth; k += RUN_TERMS)
        product_run(p, a, b, c, t, k, smaller(k + RUN_TERMS, p->depth));
}

SPECIALIZED void product_columns(const product_part *p, ptrdiff_t j, ptrdiff_t cols)
{
    const double *const b = p->b + j * p->b_col_step;
    double *const c = entry(p->c, 0, j);
    const ptrdiff_t strips = p->c.rows / TILE_ROWS;
    ptrdiff_t s = 0;
    if (!SPLATS_FREELY && strips >= SPLAT_FROM_STRIPS && p->depth <= MAX_ORDER) {
        _Alignas(vec) double splatted[MAX_ORDER * TILE_COLS * WIDTH];
        for (ptrdiff_t k = 0; k < p->depth; k++)
            for (ptrdiff_t l = 0; l < cols; l++)
                vec_store(splatted + (k * cols + l) * WIDTH,
                          vec_splat(b[k * p->b_row_step + l * p->b_col_step]));
        for (; s < strips; s++)
            product_tile(p, p->a + s * p->strip_step, splatted, c + s * TILE_ROWS,
                         (tile_shape){TILE_VECTORS, WIDTH, cols, true});
    }
    for (; s < strips; s++)
        product_tile(p, p->a + s * p->strip_step, b, c + s * TILE_ROWS,
                     (tile_shape){TILE_VECTORS, WIDTH, cols, false});

    const ptrdiff_t top = strips * TILE_ROWS;
    const ptrdiff_t whole = (p->c.rows - top) / WIDTH;
    const ptrdiff_t lanes = (p->c.rows - top) % WIDTH;
    UNROLL
    for (ptrdiff_t vectors = 1; vectors < TILE_VECTORS; vectors++)
        if (vectors == whole)
            product_tile(p, p->a + strips * p->strip_step, b, c + top,
                         (tile_shape){vectors, WIDTH, cols, false});
    if (lanes > 0)
        product_tile(p, p->a + strips * p->strip_step + whole * WIDTH, b, c + top + whole * WIDTH,
                     (tile_shape){1, lanes, cols, false});
}

OUT_OF_LINE void multiply_part(const product_part *p)
{
    ptrdiff_t j = 0;
    for (; p->c.rows == WIDTH && j + THIN_TILE_COLS <= p->c.cols; j += THIN_TILE_COLS)
        product_tile(p, p->a, p->b + j * p->b_col_step, entry(p->c, 0, j),
                     (tile_shape){1, WIDTH, THIN_TILE_COLS, false});
    for (; j + TILE_COLS <= p->c.cols; j += TILE_COLS)
        product_columns(p, j, TILE_COLS);
    for (; j + 2 <= p->c.cols; j += 2)
        product_columns(p, j, 2);
    if (j < p->c.cols)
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
            const matrix source = trailing(p->a, start, 0);
            transpose_columns(&source, p->a_columns, top + i, &strip);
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
    const ptrdiff_t inner = p->transpose_a ? p->a.rows : p->a.cols;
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
                .prefetches_b = p->transpose_a && p->b_is_uncached};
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
