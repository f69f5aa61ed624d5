#include "support/families.h"

#include <math.h>

static void scale_in_place(matrix a, double factor)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) *= factor;
}

matrix times(matrix a, double factor)
{
    const matrix scaled = duplicate(a);
    scale_in_place(scaled, factor);
    return scaled;
}

static matrix column_of(matrix a, ptrdiff_t j)
{
    return block(a, 0, j, a.rows, 1);
}

static double power_of_ten(rng *r, ptrdiff_t least, ptrdiff_t most)
{
    return pow(10.0, (double)random_between(r, 16 * least, 16 * most) / 16.0);
}

/* About half the columns become an earlier one plus a small multiple of themselves. */
static void make_copies(rng *r, matrix a, bool exact)
{
    for (ptrdiff_t j = 1; j < a.cols; j += random_between(r, 1, 3)) {
        const ptrdiff_t source = random_between(r, 0, j - 1);
        const double distance = exact ? 0.0 : power_of_ten(r, -13, -2);
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = *entry(a, i, source) + distance * *entry(a, i, j);
    }
}

/* Every column has the same norm at every step, but for a nudge that keeps their order. */
static void fill_kahan(rng *r, matrix a)
{
    const double cosine = 0.05 * (double)random_between(r, 1, 6);
    const double sine = sqrt(1.0 - cosine * cosine);
    const double nudge = one_in(r, 2) ? 0.0 : 1e-7;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i <= j && i < a.rows; i++)
            *entry(a, i, j) =
                pow(sine, (double)i) * pow(1.0 - nudge, (double)j) * (i == j ? 1.0 : -cosine);
}

static void fill_from(rng *r, matrix a, const double *values, ptrdiff_t count)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = values[random_between(r, 0, count - 1)];
}

static void distort(rng *r, family kind, matrix a)
{
    if (kind == NEAR_COPIES || kind == EXACT_COPIES)
        make_copies(r, a, kind == EXACT_COPIES);
    if (kind == TINY_ENTRIES)
        scale_in_place(a, power_of_ten(r, -300, -125));
    if (kind == HUGE_ENTRIES)
        scale_in_place(a, power_of_ten(r, 125, 300));
    for (ptrdiff_t i = 0; i < a.rows && kind == GRADED_ROWS; i++)
        scale_in_place(block(a, i, 0, 1, a.cols), power_of_ten(r, -12, 0));
    const ptrdiff_t top = one_in(r, 2) ? 280 : 0;
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        if (kind == GRADED_COLUMNS)
            scale_in_place(column_of(a, j), power_of_ten(r, -12, 3));
        if (kind == WILD_COLUMNS)
            scale_in_place(column_of(a, j), power_of_ten(r, -280, top));
        if (kind == ZERO_COLUMNS && one_in(r, 3))
            set_zero(entry(a, 0, j), a.rows);
    }
}

matrix family_member(rng *r, family kind, ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = new_matrix(rows, cols);
    const ptrdiff_t full = smaller(rows, cols);
    if (kind == SET_SPECTRUM) {
        fill_with_spectrum(r, a, power_of_ten(r, 0, 18));
    } else if (kind == KAHAN) {
        fill_kahan(r, a);
    } else if (kind == EQUAL_NORMS) {
        fill_from(r, a, (const double[]){1.0, -1.0}, 2);
    } else if (kind == SPARSE_INTEGERS) {
        fill_from(r, a, (const double[12]){1.0, -1.0, 2.0}, 12);
    } else {
        const bool is_low = kind == LOW_RANK || (kind != GAUSSIAN && one_in(r, 3));
        fill_with_rank(r, a, is_low ? random_between(r, 0, full) : full);
        distort(r, kind, a);
    }
    return a;
}

static ptrdiff_t random_size(rng *r, ptrdiff_t order)
{
    return one_in(r, 8) ? random_between(r, 0, 3) : random_between(r, 1, order);
}

problem random_problem(rng *r, ptrdiff_t order, family families)
{
    static const double rconds[] = {1e-10, 1e-10, 1e-13, 1e-6, 1e-2, 1e-17, 1.0};
    const ptrdiff_t m = random_size(r, one_in(r, 8) ? 4 * order : order);
    const ptrdiff_t n = random_size(r, one_in(r, 8) ? 4 * order : order);
    const ptrdiff_t nrhs = random_size(r, one_in(r, 3) ? order : 5);
    const family kind = (family)random_between(r, 0, families - 1);
    problem p = {.a = family_member(r, kind, m, n), .b = gaussian(r, m, nrhs)};
    /* B follows A's scale, so that X stays in range. */
    const double size = largest_magnitude(p.a);
    if (kind >= ORDINARY_FAMILIES && size > 0.0)
        scale_in_place(p.b, fmin(size, 1e300));
    p.rcond = rconds[random_between(r, 0, one_in(r, 4) ? 6 : 3)];
    p.svlmax = one_in(r, 5) ? fmin(size, 1e300) * power_of_ten(r, 0, 6) : 0.0;
    if (one_in(r, 3))
        p.y = gaussian(r, n, nrhs).data;
    p.a_padding = one_in(r, 2) ? 0 : random_between(r, 1, 9);
    p.b_padding = one_in(r, 2) ? 0 : random_between(r, 1, 9);
    p.extra_work = one_in(r, 3) ? random_between(r, 1, 70 * (n + nrhs) + 5000) : 0;
    if (one_in(r, 3)) {
        integer *const initial = allocate(n, sizeof *initial);
        const ptrdiff_t chances = random_between(r, 1, 6);
        for (ptrdiff_t j = 0; j < n; j++)
            initial[j] = one_in(r, chances) ? (integer)random_between(r, -3, 3) : 0;
        p.initial = initial;
    }
    return p;
}
