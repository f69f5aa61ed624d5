/* The loops, written once over vec, and their table. Each instruction set's source defines the
 * operations, then includes this file. kernels.h says what each kernel does.
 *
 * A SPECIALIZED function is called with constant counts, so its arrays of vectors are registers.
 * Most loops call one twice: with WIDTH lanes for the body, and with fewer for the tail. */
#include "kernels/loops/copies.h"
#include "kernels/loops/dot_products.h"
#include "kernels/loops/narrow_block.h"
#include "kernels/loops/pivot_column.h"
#include "kernels/loops/products.h"
#include "kernels/loops/reflect.h"
#include "kernels/loops/row_sweep.h"
#include "kernels/loops/sweep.h"
#include "kernels/loops/textbook_step.h"
#include "kernels/loops/triangle.h"
#include "kernels/loops/vectors.h"

const kernel_table KERNEL_TABLE = {
    .name = KERNEL_NAME,
    .lanes = WIDTH,
    .narrow_width = NARROW_WIDTH,
    .column_squares = column_squares,
    .index_of_largest = index_of_largest,
    .residual_squares = residual_squares,
    .extend_and_dot = extend_and_dot,
    .scale = scale,
    .swap = swap,
    .copy = copy,
    .transpose = transpose,
    .reflect = reflect,
    .subtract_and_dot = subtract_and_dot,
    .updated_squares = updated_squares,
    .textbook_step = textbook_step,
    .update_pivot = update_pivot,
    .apply_narrow_block = apply_narrow_block,
    .column_sweeps = {start_sweeps, sweep, finish_sweeps},
    .row_sweeps = {start_row_sweeps, sweep_rows, finish_row_sweeps},
    .multiply = multiply,
    .solve_upper = solve_upper,
};
