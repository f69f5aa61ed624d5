/* Householder QR of a well-conditioned panel P from the Cholesky factor of P'P (Ballard, Demmel,
 * Grigori, Jacquelin, Nguyen and Solomonik).
 *
 * R is that factor's transpose but for its rows' signs, and P - [R; 0] = V U with U upper
 * triangular. So an LU factorization of the top rows gives V's unit triangle V1, and one
 * substitution the rest of V. Errors in P'P grow by the square of the panel's scaled condition. */
#ifndef SLICOT_LSQ_RECONSTRUCTION_H
#define SLICOT_LSQ_RECONSTRUCTION_H

#include "householder/block_reflector.h"

/* Finds R, in h->stashed, and tau, and changes nothing in the panel. cholesky's lower triangle is
 * read. False if a column may have nothing below the diagonal, which only its entries can tell. */
bool slicot_lsq_plan_reconstruction(block_reflector *h, const matrix *panel, const matrix *cholesky,
                                    double *tau);

/* Turns the planned panel's first columns into V, and opens them as a block without T. */
void slicot_lsq_reconstruct_panel(block_reflector *h, const matrix *panel);

/* Gives that block its T. */
void slicot_lsq_reconstruct_triangle(const block_reflector *h);

/* As slicot_lsq_apply_block for an open panel, without T or the product V'C: the Cholesky factor of
 * [P C]'[P C] already holds C's new top rows. These are its rows for C, a column per reflector. */
void slicot_lsq_apply_by_cholesky(const block_reflector *h, const matrix *cholesky,
                                  const matrix *c);

#endif
