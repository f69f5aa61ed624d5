/* Q'B from the finished reflectors of a pivoted QR. */
#ifndef SLICOT_LSQ_APPLY_QT_H
#define SLICOT_LSQ_APPLY_QT_H

#include "threads/resources.h"

/* b = Q' b, with a reflector in each column of q. The diagonal of q is R's, and must fall. */
void slicot_lsq_apply_qt(resources *with, const matrix *q, const double *tau, const matrix *b);

#endif
