#include "qr/boost.h"

#include "householder/reflector.h"

static bool has_entry_under(matrix a, double least)
{
    bool has_one = false;
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            has_one |= (*entry(a, i, j) != 0.0) & (fabs(*entry(a, i, j)) < least);
    return has_one;
}

double slicot_lsq_boost_into_range(qr_state *qr, double largest)
{
    const double boost = boost_for(largest);
    if (largest == 0.0 || isinf(largest) ||
        (boost < 1.0 && has_entry_under(qr->a, 0x1p-900 / boost)))
        return 1.0;
    for (ptrdiff_t j = 0; j < qr->a.cols; j++)
        qr->with->kernels->scale(entry(qr->a, 0, j), qr->a.rows, boost);
    qr->estimator.unit = 1.0 / boost;
    return boost;
}

void slicot_lsq_undo_boost(qr_state *qr, double boost)
{
    for (ptrdiff_t j = 0; j < qr->a.cols; j++)
        qr->with->kernels->scale(entry(qr->a, 0, j), j < qr->done ? j + 1 : qr->a.rows,
                                 1.0 / boost);
    qr->with->kernels->scale(qr->estimator.found->sval, 3, 1.0 / boost);
}
