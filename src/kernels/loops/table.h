/* The loops, written once over vec, and their table. Each instruction set's source defines the
 * operations, then includes this file. kernels.h says what each kernel does.
 *
 * A SPECIALIZED function is called with constant counts, so its arrays of vectors are registers.
 * Most loops call one twice: with WIDTH lanes for the body, and with fewer for the tail. */
#include "kernels/loops/heads.h"
#include "kernels/loops/pass_across.h"
#include "kernels/loops/pass_down.h"
#include "kernels/loops/transpose.h"
#include "kernels/loops/triangle.h"
#include "kernels/loops/vectors.h"

const kernel_table KERNEL_TABLE = {
    .name = KERNEL_NAME,
    .lanes = WIDTH,
    .group = GROUP,
    .column_squares = column_squares,
    .index_of_largest = index_of_largest,
    .extend_and_dot = extend_and_dot,
    .scale = scale,
    .swap = swap,
    .transpose = transpose,
    .pass_down = pass_down,
    .take_heads = take_heads,
    .start_across = start_across,
    .fetch_pivot = fetch_pivot,
    .pass_across = pass_across,
    .return_columns = return_columns,
    .solve_upper = solve_upper,
};
