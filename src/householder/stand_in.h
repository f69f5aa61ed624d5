/* Reflectors for tall columns, made on a small matrix that stands in for them.
 *
 * If the columns' bodies are P = Q S with Q orthonormal, the reflectors of [heads; P] are those of
 * [heads; S] with their bodies multiplied by Q. S is the Cholesky factor of P'P that the judge has
 * passed, and Q = P inv(S) is never formed. */
#ifndef SLICOT_LSQ_STAND_IN_H
#define SLICOT_LSQ_STAND_IN_H

#include "householder/gram_judge.h"
#include "threads/shared_kernels.h"

/* The upper triangular small_bodies are those of the stand-in's reflectors. They become
 * X = inv(S) small_bodies, and bodies becomes P X. */
void slicot_lsq_expand_reflectors(const product_room *room, const gram_judge *judge,
                                  const matrix *small_bodies, const matrix *bodies);

#endif
