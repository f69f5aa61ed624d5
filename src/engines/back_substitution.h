/* The tuned engine's triangular solve. */
#ifndef SLICOT_LSQ_BACK_SUBSTITUTION_H
#define SLICOT_LSQ_BACK_SUBSTITUTION_H

#include "threads/resources.h"

/* x(:r.rows, :) = inv(T) x(:r.rows, :), with T the upper triangle at the start of r. */
void slicot_lsq_back_substitute(resources *with, const matrix *r, const matrix *x);

#endif
