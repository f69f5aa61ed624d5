/* Q'B from the finished reflectors of a pivoted QR. */
#ifndef SLICOT_LSQ_APPLY_QT_H
#define SLICOT_LSQ_APPLY_QT_H

#include "threads/resources.h"

/* In DGEQP3's format, with a scalar for each diagonal entry. */
typedef struct {
    matrix a;
    const double *tau;
    ptrdiff_t initial; /* the leading columns that were not pivoted */
} qr_factors;

/* b = Q' b */
void slicot_lsq_apply_qt(resources *with, const qr_factors *f, const matrix *b);

#endif
