#include "support/parts.h"

#include "support/families.h"

#include <math.h>

known_problem stack_parts(const routines *peer, const problem *parts, ptrdiff_t count, double rcond)
{
    ptrdiff_t m = 0;
    ptrdiff_t n = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        m += parts[k].a.rows;
        n += parts[k].a.cols;
    }
    const ptrdiff_t nrhs = parts->b.cols;
    known_problem s = {
        .p = {.a = new_matrix(m, n), .b = new_matrix(m, nrhs), .rcond = rcond, .zeroed_work = true},
        .x = new_matrix(n, nrhs),
        .sizes = allocate(n, sizeof(double)),
        .is_basic = allocate(n, sizeof(bool))};
    ptrdiff_t row = 0;
    ptrdiff_t col = 0;
    for (ptrdiff_t k = 0; k < count; k++) {
        const problem part = {.a = parts[k].a, .b = parts[k].b, .rcond = rcond};
        const result factors = call_mb03oy(peer, &part);
        const matrix x = exact_solution(&part, &factors);
        copy_matrix(part.a, trailing(s.p.a, row, col));
        copy_matrix(part.b, trailing(s.p.b, row, 0));
        copy_matrix(x, trailing(s.x, col, 0));
        for (ptrdiff_t j = 0; j < x.rows; j++) {
            s.sizes[col + j] = largest_magnitude(x);
            s.is_basic[col + factors.jpvt[j] - 1] = j < factors.rank;
        }
        s.rank += factors.rank;
        row += part.a.rows;
        col += part.a.cols;
    }
    return s;
}

matrix new_part(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    const matrix a = gaussian(r, rows, cols);
    for (ptrdiff_t i = 0; i < rows && cols == 1; i++)
        a.data[i] = 1.0;
    return a;
}

known_problem stack_with_sizes(rng *r, const routines *peer, const matrix *parts, ptrdiff_t count)
{
    const ptrdiff_t nrhs = random_between(r, 1, one_in(r, 2) ? 3 : 40);
    /* Large parts that come first and are taken first leave SLICOT the most digits. */
    const bool is_sorted = !one_in(r, 3);
    const ptrdiff_t large_parts = random_between(r, 1, larger(1, count / 3));
    problem *const sized = allocate(count, sizeof *sized);
    for (ptrdiff_t k = 0; k < count; k++) {
        const bool is_large = is_sorted ? k < large_parts : one_in(r, 3);
        const double size = is_large ? pow(10.0, (double)random_between(r, 4, 13)) : 1.0;
        /* No two norms tie, since the order of the pivots decides which parts mix. */
        const double weight = (is_sorted && is_large ? 2.0 : 1.0) * exp(0.1 * random_normal(r)) /
                              sqrt((double)parts[k].rows);
        sized[k].a = times(parts[k], weight);
        sized[k].b = exact_product(sized[k].a, times(gaussian(r, parts[k].cols, nrhs), size));
    }
    return stack_parts(peer, sized, count, 1e-12);
}
