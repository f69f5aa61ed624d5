/* The lists that the benchmarks read from standard input. */
#ifndef BENCH_LINES_H
#define BENCH_LINES_H

#include "support/routines.h"

#include <stddef.h>

/* Loads SLICOT, and hands run each line that is not blank or a comment. Returns the exit status. */
int run_lines(bool (*run)(char *line, const routines *slicot));

/* These move on through the line. A missing number is 0. */
const char *next_word(char **line);
ptrdiff_t next_number(char **line);

#endif
