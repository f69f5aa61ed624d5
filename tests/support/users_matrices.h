/* The matrices that identification and control produce, as opposed to dense random ones. */
#ifndef TESTS_USERS_MATRICES_H
#define TESTS_USERS_MATRICES_H

#include "support/random.h"

typedef struct {
    const char *name;
    void (*fill)(rng *r, matrix zeros);
} matrix_kind;

/* Ends with a null name. */
extern const matrix_kind users_kinds[];

/* Null if there is none of that name. */
const matrix_kind *users_kind(const char *name);

#endif
