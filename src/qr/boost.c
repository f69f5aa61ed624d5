#include "qr/boost.h"

#include "householder/reflector.h"

static bool has_entry_under(matrix a, double least)
{
    for (ptrdiff_t j = 0; j < a.cols; j++) {
        int has_one = 0; /* without a branch, so that the loop is vectorized */
        for (ptrdiff_t i = 0; i < a.rows; i++)
            has_one |= (int)(*entry(a, i, j) != 0.0) & (int)(fabs(*entry(a, i, j)) < least);
        if (has_one != 0)
            return true;
    }
    return false;
}

static void scale_rest(const qr_state *qr, ptrdiff_t first, double factor)
{
    const matrix a = qr->a;
    for (ptrdiff_t j = first; j < a.cols; j++)
        for (ptrdiff_t i = first, end = j < qr->done ? j + 1 : a.rows; i < end; i++)
            *entry(a, i, j) *= factor;
}

rest_boost slicot_lsq_boost_into_range(qr_state *qr, double largest)
{
    const rest_boost b = {qr->done, boost_for(largest)};
    const matrix rest = trailing(qr->a, b.first, b.first);
    if (largest == 0.0 || isinf(largest) ||
        (b.factor < 1.0 && has_entry_under(rest, sqrt(SQUARES_LOW) / b.factor)))
        return NO_BOOST;
    scale_rest(qr, b.first, b.factor);
    if (b.first == 0)
        qr->estimator.unit = 1.0 / b.factor;
    return b;
}

void slicot_lsq_undo_boost(qr_state *qr, rest_boost b)
{
    if (!is_boosted(b))
        return;
    scale_rest(qr, b.first, 1.0 / b.factor);
    if (b.first == 0)
        qr->with->kernels->scale(qr->estimator.found->sval, 3, 1.0 / b.factor);
}
