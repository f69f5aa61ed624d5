#include "qr/gram_columns.h"

#include "kernels/magnitudes.h"

gram_columns slicot_lsq_lay_out_gram(arena *memory, ptrdiff_t cols, ptrdiff_t slots)
{
    gram_columns g = {.places = arena_indices(memory, cols)};
    g.numbers = arena_indices(memory, cols);
    g.of_bodies = arena_matrix(memory, slots, cols);
    g.whole = arena_matrix(memory, cols, round_up(slots, LINE));
    g.strip = arena_vector(memory, LINE * cols);
    return g;
}

void slicot_lsq_start_gram(gram_columns *g, const matrix *rest, ptrdiff_t head_rows)
{
    g->heads = top_rows(*rest, head_rows);
    g->bodies = trailing(*rest, head_rows, 0);
    g->filled = g->active = g->settled = 0;
    for (ptrdiff_t j = 0; j < rest->cols; j++)
        g->places[j] = g->numbers[j] = j;
}

static product product_of(const gram_columns *g, gram_block b, matrix rows)
{
    return (product){.c = block(g->of_bodies, b.slot, b.first, b.count, b.end - b.first),
                     .a = rows,
                     .transpose_a = true,
                     .a_columns = g->places + b.slot,
                     .b = rows,
                     .b_columns = g->places + b.first,
                     .pack = g->room.pack};
}

void slicot_lsq_multiply_bodies(const gram_columns *g, gram_block b)
{
    if (b.count == 0 || b.first == b.end)
        return;
    ptrdiff_t reach = 1;
    for (ptrdiff_t i = b.slot; i < b.slot + b.count; i++) {
        const matrix body = block(g->bodies, 0, g->places[i], g->bodies.rows, 1);
        reach = slicot_lsq_reach(&body, reach);
    }
    const product p = product_of(g, b, top_rows(g->bodies, reach));
    slicot_lsq_multiply(&g->room, &p);
}

void slicot_lsq_multiply_columns(const gram_columns *g, gram_block b)
{
    const kernel_table *const kernels = g->room.kernels;
    slicot_lsq_multiply_bodies(g, b);
    for (ptrdiff_t i = 0; i < b.count && b.first < b.end; i += LINE) {
        const gram_block part = {b.slot + i, smaller(LINE, b.count - i), b.first, b.end};
        product p = product_of(g, part, g->heads);
        if (g->heads.rows > 0) {
            const matrix of_bodies = p.c;
            p.c = (matrix){g->strip, p.c.rows, p.c.cols, LINE};
            p.mode = PRODUCT_ADD;
            kernels->copy(&of_bodies, &p.c);
            kernels->multiply(&p);
        }
        const matrix whole = block(g->whole, b.first, part.slot, p.c.cols, p.c.rows);
        kernels->transpose(&p.c, &whole);
    }
}

static void swap_indices(ptrdiff_t *x, ptrdiff_t i, ptrdiff_t j)
{
    const ptrdiff_t held = x[i];
    x[i] = x[j];
    x[j] = held;
}

void slicot_lsq_exchange_places(const gram_columns *g, ptrdiff_t one, ptrdiff_t other)
{
    swap_indices(g->places, g->numbers[one], g->numbers[other]);
    swap_indices(g->numbers, one, other);
}

void slicot_lsq_renumber(const gram_columns *g, ptrdiff_t i, ptrdiff_t j)
{
    const kernel_table *const kernels = g->room.kernels;
    slicot_lsq_exchange_places(g, g->places[i], g->places[j]);
    const ptrdiff_t slots = j < g->active ? g->filled : g->settled;
    if (slots > 0 && g->heads.rows > 0)
        kernels->swap(entry(g->of_bodies, 0, i), entry(g->of_bodies, 0, j), slots);
    for (ptrdiff_t slot = 0; slot < slots; slot++)
        swap_numbers(entry(g->whole, 0, slot), i, j);
    if (j >= g->filled)
        return;
    kernels->swap(entry(g->whole, i, i), entry(g->whole, i, j), g->active - i);
    for (ptrdiff_t l = i; l < g->active && g->heads.rows > 0; l++)
        swap_numbers(entry(g->of_bodies, 0, l), i, j);
}
