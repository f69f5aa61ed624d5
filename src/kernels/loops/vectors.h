/* Norms, searches and other single passes over vectors. */
#ifndef SLICOT_LSQ_VECTORS_H
#define SLICOT_LSQ_VECTORS_H

#include "kernels/magnitudes.h"
#include "kernels/vec.h"

SPECIALIZED vec add_squares(vec sum, vec x)
{
    const vec clamped = vec_clamp(x);
    return vec_add_product(sum, clamped, clamped);
}

SPECIALIZED void add_group_squares(vec sums[], const double *a, ptrdiff_t stride, ptrdiff_t cols,
                                   ptrdiff_t lanes)
{
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        sums[c] = add_squares(sums[c], vec_load_first(a + c * stride, lanes));
}

/* The sums of squares of cols columns, one in each lane. As in a pass, rows that lie a multiple of
 * 2 WIDTH apart share an accumulator, so zeros above or below a column change no bit. */
SPECIALIZED vec group_squares(const double *a, ptrdiff_t rows, ptrdiff_t stride, ptrdiff_t cols)
{
    enum { STEP = 2 * WIDTH };
    vec even[WIDTH];
    vec odd[WIDTH];
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        even[c] = odd[c] = vec_zero();
    ptrdiff_t i = 0;
    for (; i + STEP <= rows; i += STEP) {
        add_group_squares(even, a + i, stride, cols, WIDTH);
        add_group_squares(odd, a + i + WIDTH, stride, cols, WIDTH);
    }
    if (i < rows)
        add_group_squares(even, a + i, stride, cols, smaller(WIDTH, rows - i));
    if (i + WIDTH < rows)
        add_group_squares(odd, a + i + WIDTH, stride, cols, few_lanes(rows - i));
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        even[c] = vec_add(even[c], odd[c]);
    return cols == 1 ? vec_sum(even[0]) : vec_sums(even);
}

/* Up to WIDTH columns from j on. Runs start at a column's first nonzero row, so that shifted copies
 * of a column tie. */
SPECIALIZED matrix next_group(const matrix *a, ptrdiff_t j)
{
    const ptrdiff_t most = smaller(WIDTH, a->cols - j);
    ptrdiff_t count = a->rows > RUN_ROWS ? 0 : most;
    while (count < most && magnitude_bits(*entry(*a, 0, j + count)) != 0)
        count++;
    const span rows =
        count > 0 ? (span){0, a->rows} : slicot_lsq_trim_zeros(entry(*a, 0, j), (span){0, a->rows});
    return (matrix){entry(*a, rows.first, j), rows.end - rows.first, larger(count, 1), a->stride};
}

static double column_squares(const matrix *a, double *squares)
{
    vec largest_squares = vec_zero();
    for (ptrdiff_t j = 0; j < a->cols;) {
        const matrix group = next_group(a, j);
        vec sums = vec_zero();
        for (ptrdiff_t i = 0; i < group.rows; i += RUN_ROWS) {
            const ptrdiff_t rows = smaller(RUN_ROWS, group.rows - i);
            UNROLL
            for (ptrdiff_t cols = 1; cols <= WIDTH; cols++)
                if (cols == group.cols)
                    sums = vec_add(sums, group_squares(group.data + i, rows, group.stride, cols));
        }
        largest_squares = vec_max(largest_squares, sums);
        if (squares != NULL)
            vec_store_first(squares + j, sums, group.cols);
        j += group.cols;
    }
    return vec_scalar(vec_largest(largest_squares));
}

/* The index of the first entry equal to value's lanes, or 0. */
SPECIALIZED ptrdiff_t find(const double *x, ptrdiff_t count, vec value)
{
    /* A short search by branches lets the processor run ahead on its guess. */
    enum { SHORT = 8 };
    if (count <= SHORT) {
        for (ptrdiff_t i = 0; i < count; i++)
            if (x[i] == vec_scalar(value))
                return i;
        return 0;
    }
    for (ptrdiff_t i = 0; i < count; i += WIDTH) {
        const ptrdiff_t lanes = smaller(WIDTH, count - i);
        const int lane = vec_first_equal(vec_load_first(x + i, lanes), value);
        if (lane < lanes)
            return i + lane;
    }
    return 0;
}

static ptrdiff_t index_of_largest(const double *x, ptrdiff_t count)
{
    enum { STEP = 2 * WIDTH };
    vec largest_squares = vec_zero();
    ptrdiff_t i = 0;
    for (; i + STEP <= count; i += STEP)
        largest_squares =
            vec_max(largest_squares, vec_max(vec_load(x + i), vec_load(x + i + WIDTH)));
    for (; i < count; i += WIDTH)
        largest_squares =
            vec_max(largest_squares, vec_load_first(x + i, smaller(WIDTH, count - i)));
    return find(x, count, vec_largest(largest_squares));
}

/* The sums are of the old vectors, so they need not wait for the sines. */
static void extend_and_dot(growing_vector pair[2], const double *z, ptrdiff_t count)
{
    const ptrdiff_t last = count & -(ptrdiff_t)WIDTH;
    const ptrdiff_t lanes = count - last;
    UNROLL
    for (ptrdiff_t p = 0; p < 2; p++) {
        double *const x = pair[p].x;
        const vec sine = vec_splat(pair[p].sine);
        const vec tail = lanes > 0 ? vec_load_first(x + last, lanes) : vec_zero();
        vec sum = vec_mul(tail, vec_load_first(z + last, lanes + 1));
        for (ptrdiff_t i = 0; i < last; i += WIDTH) {
            const vec old = vec_load(x + i);
            sum = vec_add_product(sum, old, vec_load(z + i));
            vec_store(x + i, vec_mul(old, sine));
        }
        vec_store_first(x + last, vec_splice(vec_mul(tail, sine), vec_splat(pair[p].cosine), lanes),
                        lanes + 1);
        pair[p].dot = pair[p].sine * vec_scalar(vec_sum(sum)) + pair[p].cosine * z[count];
    }
}

/* These two end in scalar loops: a masked store would hold up the next short column. */
static inline void scale(double *x, ptrdiff_t count, double factor)
{
    ptrdiff_t i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        vec_store(x + i, vec_mul(vec_load(x + i), vec_splat(factor)));
    for (ptrdiff_t lane = 0; lane < few_lanes(count); lane++)
        x[i + lane] *= factor;
}

static void swap(double *x, double *y, ptrdiff_t count)
{
    ptrdiff_t i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
        const vec held = vec_load(x + i);
        vec_store(x + i, vec_load(y + i));
        vec_store(y + i, held);
    }
    for (ptrdiff_t lane = 0; lane < few_lanes(count); lane++) {
        const double held = x[i + lane];
        x[i + lane] = y[i + lane];
        y[i + lane] = held;
    }
}

#endif
