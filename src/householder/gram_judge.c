#include "householder/gram_judge.h"

#include <math.h>

/* This sets the constant in the bound, which holds for any limit. Orthogonal columns have 1. */
#define MOST_AMPLIFICATION 4.0

gram_judge slicot_lsq_lay_out_judge(arena *memory, ptrdiff_t width)
{
    gram_judge judge = {.factor = arena_matrix(memory, width, width)};
    judge.inverse = arena_matrix(memory, width, width);
    judge.lower = arena_matrix(memory, width, width);
    return judge;
}

bool slicot_lsq_judge_column(const kernel_table *kernels, gram_judge *judge, const double *column)
{
    const ptrdiff_t j = judge->order;
    const double squares = column[j];
    if (!squares_are_accurate(squares))
        return false;

    /* S(:j, :j)' s = G(:j, j) */
    double *const s = entry(judge->factor, 0, j);
    for (ptrdiff_t i = 0; i < judge->factor.rows; i++)
        s[i] = i < j ? column[i] : 0.0;
    double rest = squares;
    for (ptrdiff_t k = 0; k < j; k++) {
        const double *const row = entry(judge->lower, 0, k);
        const double known = s[k] * row[k];
        for (ptrdiff_t i = k + 1; i < j; i++)
            s[i] -= known * row[i];
        s[k] = *entry(judge->lower, j, k) = known;
        rest -= known * known;
    }
    if (!(MOST_AMPLIFICATION * rest >= squares))
        return false;
    s[j] = sqrt(rest);
    const double reciprocal = 1.0 / s[j];
    *entry(judge->lower, j, j) = reciprocal;

    /* The column of D inv(S) is [-D inv(S(:j, :j)) s; D(j)] / s(j). */
    const matrix grown = block(judge->inverse, 0, j, round_up(j + 1, LINE), 1);
    set_zero(grown.data, round_up(judge->inverse.rows, LINE));
    if (j > 0)
        kernels->multiply(&(product){.c = grown,
                                     .mode = PRODUCT_SUBTRACT,
                                     .a = block(judge->inverse, 0, 0, grown.rows, j),
                                     .b = column_vector(s, j)});
    grown.data[j] = sqrt(squares);
    kernels->scale(grown.data, grown.rows, reciprocal);
    if (!(kernels->sum_squares(grown.data, grown.rows) <= MOST_AMPLIFICATION))
        return false;
    judge->order++;
    return true;
}
