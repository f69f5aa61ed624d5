/* The BLAS that the benchmark runs on, and its threads. */
#ifndef BENCH_BLAS_PROBE_H
#define BENCH_BLAS_PROBE_H

#include <stdbool.h>

/* Prints a line. With threads it has DGEMM's gain from them, since virtual cores may share one. */
void describe_blas(void);

/* OpenBLAS's best operations a second, measured every few seconds; NaN on another BLAS. */
double dgemm_rate(void);

/* OpenBLAS's threads spin for a while after a call, on the cores that the next solver needs.
 * False if there are none to wait for. */
bool let_blas_threads_rest(void);

#endif
