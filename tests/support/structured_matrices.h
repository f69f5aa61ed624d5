/* Matrices whose structure lets rounding errors line up, and the parts that they are made of. */
#ifndef TESTS_STRUCTURED_MATRICES_H
#define TESTS_STRUCTURED_MATRICES_H

#include "support/users_matrices.h"

/* R(i, j) = row_decay^i column_decay^j times (1 if i = j, else above), for 0 <= j - i <= band. */
typedef struct {
    double above;
    ptrdiff_t band;
    double row_decay;
    double column_decay;
} triangle_recipe;

void fill_triangle(triangle_recipe recipe, matrix zeros);

/* A triangle as it stands needs no reflectors. These give it some. */
void turn_upside_down(matrix a);
/* a = H(0) ... H(count - 1) a, where H(l) reflects along v: v(l) = 1, and below it v(i) is
 * size ratio^(i - l), times a normal deviate unless r is null. */
void reflect_geometrically(matrix a, ptrdiff_t count, double size, double ratio, rng *r);

/* Classical test matrices, of any shape. Ends with a null name. */
extern const matrix_kind structured_kinds[];

#endif
