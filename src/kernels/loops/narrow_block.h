/* A narrow block of reflectors, which would wait for memory if it went by matrix products.
 *
 * One loop down the rows updates a pair of columns, sums their squares, and takes the dot products
 * of the next pair. So each column is fetched once, while the arithmetic goes on. */
#ifndef SLICOT_LSQ_NARROW_BLOCK_H
#define SLICOT_LSQ_NARROW_BLOCK_H

#include "kernels/loops/alignment.h"

/* The width fills half of the registers with sums, and gives wider vectors more to do per word. */
enum { PAIR = 2, NARROW_WIDTH = (int)WIDTH < (int)LINE ? 4 : 8 };
enum { NARROW_RUN = 2 * RUN_ROWS };

/* What a loop does, in constants. The first loop only looks ahead, and the last only updates. To
 * save code, those two have the full width, and skip the reflectors that the block lacks. */
typedef struct {
    ptrdiff_t width;
    bool updates;
    bool looks_ahead;
} narrow_kind;

typedef struct {
    matrix v;
    ptrdiff_t ahead; /* the offset from next of columns to fetch, or 0 */
    ptrdiff_t peel;  /* the rows of a run that lie before its first aligned vector */
    double *updated[PAIR];
    const double *next[PAIR];
    vec weights[NARROW_WIDTH][PAIR]; /* T'V'c, in all lanes */
} column_pairs;

typedef struct {
    vec dots[NARROW_WIDTH][PAIR];
    vec squares[PAIR];
} pair_sums;

SPECIALIZED bool has_reflector(const column_pairs *p, narrow_kind kind, ptrdiff_t k)
{
    return (kind.updates && kind.looks_ahead) || k < p->v.cols;
}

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

SPECIALIZED void turn_sums(pair_sums *sums, narrow_kind kind, int part, ptrdiff_t peel)
{
    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        sums->squares[c] = turned(sums->squares[c], part, peel);
        UNROLL
        for (ptrdiff_t k = 0; k < kind.width; k++)
            sums->dots[k][c] = turned(sums->dots[k][c], part, peel);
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
        if (!has_reflector(p, kind, k))
            continue;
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

SPECIALIZED void pass_run(const column_pairs *p, narrow_kind kind, pair_sums *sums, ptrdiff_t row,
                          ptrdiff_t end)
{
    const bool fetches = WIDTH > 2 && kind.updates && kind.looks_ahead && p->ahead != 0;
    pair_sums run;
    clear_sums(&run, kind);
    ROLLED
    for (int part = first_part(p->peel); part < RUN_PARTS; part++) {
        const ptrdiff_t stop = end_of_part(part, p->peel, row, end);
        for (; fetches && row + WIDTH <= stop; row += WIDTH) {
            prefetch(p->next[0], p->ahead + row, FIRST_LEVEL);
            prefetch(p->next[1], p->ahead + row, FIRST_LEVEL);
            pass_lanes(p, kind, &run, row, WIDTH, 0);
        }
        for (; row + WIDTH <= stop; row += WIDTH)
            pass_lanes(p, kind, &run, row, WIDTH, 0);
        if (row < stop)
            pass_lanes(p, kind, &run, row, few_lanes(stop - row), 0);
        row = stop;
        if (p->peel > 0)
            turn_sums(&run, kind, part, p->peel);
    }
    add_sums(sums, &run, kind);
}

/* Leaves the next pair's weights in p, and the updated pair's squares in squares. */
SPECIALIZED void pass_pairs(column_pairs *p, narrow_kind kind, matrix t_lower, double squares[PAIR])
{
    pair_sums sums;
    clear_sums(&sums, kind);
    ptrdiff_t row = 0;
    for (; row < p->v.cols; row += WIDTH)
        pass_lanes(p, kind, &sums, row, smaller(p->v.rows - row, WIDTH),
                   smaller(p->v.cols - row, WIDTH));
    for (; row < p->v.rows; row += NARROW_RUN)
        pass_run(p, kind, &sums, row, smaller(row + NARROW_RUN, p->v.rows));

    UNROLL
    for (ptrdiff_t c = 0; c < PAIR; c++) {
        squares[c] = vec_scalar(vec_sum(sums.squares[c]));
        UNROLL
        for (ptrdiff_t k = 0; k < kind.width; k++) {
            if (!kind.looks_ahead || !has_reflector(p, kind, k))
                continue;
            sums.dots[k][c] = vec_sum(sums.dots[k][c]);
            vec weight = vec_zero();
            UNROLL
            for (ptrdiff_t l = 0; l <= k; l++)
                weight = vec_add_product(weight, vec_splat(*entry(t_lower, k, l)), sums.dots[l][c]);
            p->weights[k][c] = weight;
        }
    }
}

/* The last column repeats. */
SPECIALIZED void point_at_pairs(column_pairs *p, matrix c, ptrdiff_t updated, ptrdiff_t next)
{
    UNROLL
    for (ptrdiff_t l = 0; l < PAIR; l++) {
        p->updated[l] = entry(c, 0, smaller(updated + l, c.cols - 1));
        p->next[l] = entry(c, 0, smaller(next + l, c.cols - 1));
    }
}

static void apply_narrow_block(const matrix *v, const matrix *t_lower, const matrix *c,
                               double *squares)
{
    column_pairs p = {.v = *v, .ahead = c->rows < PAGE_WORDS ? c->stride * 2 * PAIR : 0};
    p.peel = rows_to_peel(c->data, c->rows, c->stride);
    double found[PAIR];
    point_at_pairs(&p, *c, 0, 0);
    pass_pairs(&p, (narrow_kind){NARROW_WIDTH, false, true}, *t_lower, found);
    ptrdiff_t j = 0;
    UNROLL
    for (ptrdiff_t width = 1; width <= NARROW_WIDTH; width++) {
        for (; width == v->cols && j + PAIR < c->cols; j += PAIR) {
            point_at_pairs(&p, *c, j, j + PAIR);
            pass_pairs(&p, (narrow_kind){width, true, true}, *t_lower, squares + j);
        }
    }
    point_at_pairs(&p, *c, j, j);
    pass_pairs(&p, (narrow_kind){NARROW_WIDTH, true, false}, *t_lower, found);
    squares[j] = found[0];
    squares[c->cols - 1] = found[1];
}

#endif
