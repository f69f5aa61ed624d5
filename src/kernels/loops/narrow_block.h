/* A narrow block of reflectors, which would wait for memory if it went by matrix products.
 *
 * One loop down the rows updates a pair of columns, sums their squares, and takes the dot products
 * of the next pair. So each column is fetched once, while the arithmetic goes on. */

/* The width fills half of the registers with sums, and gives wider vectors more to do per word. */
enum { PAIR = 2, NARROW_WIDTH = (int)WIDTH < (int)LINE ? 4 : 8 };
/* The processor fetches ahead by itself only in columns that fill a page. */
enum { PAGE_WORDS = 512 };

/* What a loop does, in constants. */
typedef struct {
    ptrdiff_t width;
    bool updates;
    bool looks_ahead;
} narrow_kind;

typedef struct {
    matrix v;
    ptrdiff_t ahead; /* the offset from next of columns to fetch, or 0 */
    double *updated[PAIR];
    const double *next[PAIR];
    vec weights[NARROW_WIDTH][PAIR]; /* T'V'c, in all lanes */
} column_pairs;

typedef struct {
    vec dots[NARROW_WIDTH][PAIR];
    vec squares[PAIR];
} pair_sums;

SPECIALIZED void clear_sums(pair_sums *sums, narrow_kind kind)
{
    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        sums->squares[c] = vec_zero();
        UNROLL
        for (ptrdiff_t k = 0; k < kind.width; k++)
            sums->dots[k][c] = vec_zero();
    }
}

SPECIALIZED void add_sums(pair_sums *sums, const pair_sums *run, narrow_kind kind)
{
    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        sums->squares[c] = vec_add(sums->squares[c], run->squares[c]);
        UNROLL
        for (ptrdiff_t k = 0; k < kind.width; k++)
            sums->dots[k][c] = vec_add(sums->dots[k][c], run->dots[k][c]);
    }
}

/* On so many lanes from a row on, of which the first skipped belong to R. A pair may be one column
 * twice, so loads come before stores. */
SPECIALIZED void pass_lanes(const column_pairs *p, narrow_kind kind, pair_sums *sums, ptrdiff_t row,
                            ptrdiff_t lanes, ptrdiff_t skipped)
{
    vec x[PAIR];
    vec y[PAIR];
    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        x[c] = kind.updates ? vec_load_first(p->updated[c] + row, lanes) : vec_zero();
        y[c] = kind.looks_ahead ? vec_load_first(p->next[c] + row, lanes) : vec_zero();
    }
    UNROLL
    for (ptrdiff_t k = 0; k < kind.width; k++) {
        const vec v = vec_in_register(vec_load_first(entry(p->v, row, k), lanes));
        UNROLL
        for (ptrdiff_t c = 0; c < PAIR; c++) {
            if (kind.updates)
                x[c] = vec_sub_product(x[c], v, p->weights[k][c]);
            if (kind.looks_ahead)
                sums->dots[k][c] = vec_add_product(sums->dots[k][c], v, y[c]);
        }
    }
    if (!kind.updates)
        return;
    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        vec_store_first(p->updated[c] + row, x[c], lanes);
        const vec below = skipped > 0 ? vec_splice(vec_zero(), x[c], skipped) : x[c];
        sums->squares[c] = vec_add_product(sums->squares[c], below, below);
    }
}

/* Leaves the next pair's weights in p, and the updated pair's squares in squares. */
SPECIALIZED void pass_pairs(column_pairs *p, narrow_kind kind, matrix t_lower, double squares[PAIR])
{
    const ptrdiff_t rows = p->v.rows;
    const ptrdiff_t whole = rows & -(ptrdiff_t)WIDTH;
    pair_sums sums;
    clear_sums(&sums, kind);
    ptrdiff_t i = 0;
    for (; i < kind.width; i += WIDTH)
        pass_lanes(p, kind, &sums, i, WIDTH, smaller(kind.width - i, WIDTH));
    while (i < whole) {
        pair_sums run;
        clear_sums(&run, kind);
        for (const ptrdiff_t end = smaller(i + RUN_ROWS, whole); i < end; i += WIDTH) {
            if (kind.looks_ahead && p->ahead != 0) {
                prefetch(p->next[0], p->ahead + i);
                prefetch(p->next[1], p->ahead + i);
            }
            pass_lanes(p, kind, &run, i, WIDTH, 0);
        }
        add_sums(&sums, &run, kind);
    }
    if (i < rows)
        pass_lanes(p, kind, &sums, i, rows - i, 0);

    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        squares[c] = vec_scalar(vec_sum(sums.squares[c]));
        UNROLL
        for (ptrdiff_t k = 0; k < kind.width; k++) {
            sums.dots[k][c] = vec_sum(sums.dots[k][c]);
            vec weight = vec_zero();
            UNROLL
            for (ptrdiff_t l = 0; l <= k; l++)
                weight = vec_add_product(weight, vec_splat(*entry(t_lower, k, l)), sums.dots[l][c]);
            p->weights[k][c] = weight;
        }
    }
}

SPECIALIZED void pass_columns(matrix v, matrix t_lower, matrix c, double *squares, ptrdiff_t width)
{
    column_pairs p = {.v = v, .ahead = c.rows < PAGE_WORDS ? 2 * PAIR * c.stride : 0, .next = {c.data, entry(c, 0, smaller(1, c.cols - 1))}};
    double found[PAIR];
    pass_pairs(&p, (narrow_kind){width, false, true}, t_lower, found);
    for (ptrdiff_t j = 0; j < c.cols; j += PAIR) {
        UNROLL
        for (ptrdiff_t l = 0; l < PAIR; l++) {
            p.updated[l] = entry(c, 0, smaller(j + l, c.cols - 1));
            p.next[l] = entry(c, 0, smaller(j + PAIR + l, c.cols - 1));
        }
        if (j + PAIR < c.cols)
            pass_pairs(&p, (narrow_kind){width, true, true}, t_lower, found);
        else
            pass_pairs(&p, (narrow_kind){width, true, false}, t_lower, found);
        squares[smaller(j + 1, c.cols - 1)] = found[1];
        squares[j] = found[0];
    }
}

static void apply_narrow_block(const matrix *v, const matrix *t_lower, const matrix *c,
                               double *squares)
{
    UNROLL
    for (ptrdiff_t width = 1; width <= NARROW_WIDTH; width++)
        if (width == v->cols)
            pass_columns(*v, *t_lower, *c, squares, width);
}
