/* Whether a Gram matrix G = P'P is as good as P itself for making reflectors.
 *
 * With S the computed Cholesky factor of G and D the norms of P's columns, S'S - P'P is at most
 * c u D(i) D(j) in entry (i, j). So for Q = P inv(S), entry (i, j) of Q'Q - I is at most
 * c u order sqrt(alpha(i) alpha(j)), where alpha(j) is the squared norm of column j of D inv(S).
 * The judge computes each alpha, and takes a column only if it is at most MOST_AMPLIFICATION. */
#ifndef SLICOT_LSQ_GRAM_JUDGE_H
#define SLICOT_LSQ_GRAM_JUDGE_H

#include "kernels/kernels.h"
#include "runtime/scratch.h"

typedef struct {
    matrix factor;  /* S, of the columns taken, with zeros below its diagonal */
    matrix inverse; /* D inv(S) */
    matrix lower;   /* S', with the reciprocals of its diagonal */
    ptrdiff_t order;
} gram_judge;

/* Room for width columns, of which none is taken yet. */
gram_judge slicot_lsq_lay_out_judge(arena *memory, ptrdiff_t width);

/* Offers the next column of G, down to its diagonal. */
bool slicot_lsq_judge_column(const kernel_table *kernels, gram_judge *judge, const double *column);

#endif
