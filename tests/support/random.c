#include "support/random.h"

#include "support/reference.h"

#include <math.h>
#include <stdlib.h>

/* Knuth's 64-bit linear congruential generator; only its upper bits are used. */
static double random_fraction(rng *r)
{
    r->state = r->state * 6364136223846793005U + 1442695040888963407U;
    return ((double)(r->state >> 12) + 0.5) * 0x1p-52;
}

ptrdiff_t random_between(rng *r, ptrdiff_t low, ptrdiff_t high)
{
    return low + (ptrdiff_t)(random_fraction(r) * (double)(high - low + 1));
}

bool one_in(rng *r, ptrdiff_t chances)
{
    return random_between(r, 1, chances) == 1;
}

double random_normal(rng *r)
{
    const double radius = sqrt(-2.0 * log(random_fraction(r)));
    return radius * cos(6.283185307179586 * random_fraction(r));
}

void fill_gaussian(rng *r, matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            *entry(a, i, j) = random_normal(r);
}

void fill_with_rank(rng *r, matrix a, ptrdiff_t rank)
{
    if (rank >= smaller(a.rows, a.cols)) {
        fill_gaussian(r, a);
        return;
    }
    const matrix left = new_matrix(a.rows, rank);
    fill_gaussian(r, left);
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        set_zero(entry(a, 0, j), a.rows);
        for (ptrdiff_t k = 0; k < rank; k++) {
            const double weight = random_normal(r);
            for (ptrdiff_t i = 0; i < a.rows; i++)
                *entry(a, i, j) += weight * *entry(left, i, k);
        }
    }
}

void fill_with_spectrum(rng *r, matrix a, double condition)
{
    enum { GEOMETRIC = 3 };
    if (a.rows == 0 || a.cols == 0)
        return;
    integer seed[4] = {0, 0, (integer)random_between(r, 0, 4095),
                       (integer)random_between(r, 0, 4095) | 1};
    double *const work = allocate(4 * larger(a.rows, a.cols), sizeof *work);
    integer info = 0;
    dlatms_(INTEGER_AT(a.rows), INTEGER_AT(a.cols), "N", seed, "N", work, INTEGER_AT(GEOMETRIC),
            &condition, &(double){1.0}, INTEGER_AT(a.rows - 1), INTEGER_AT(a.cols - 1), "N", a.data,
            INTEGER_AT(a.stride), work + larger(a.rows, a.cols), &info, 1, 1, 1);
    if (info != 0)
        abort();
}

matrix gaussian(rng *r, ptrdiff_t rows, ptrdiff_t cols)
{
    return with_rank(r, rows, cols, smaller(rows, cols));
}

matrix with_rank(rng *r, ptrdiff_t rows, ptrdiff_t cols, ptrdiff_t rank)
{
    const matrix a = new_matrix(rows, cols);
    fill_with_rank(r, a, rank);
    return a;
}
