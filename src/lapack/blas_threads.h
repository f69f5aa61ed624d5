/* The linked BLAS's own setting for threads, found without depending on any BLAS. */
#ifndef SLICOT_LSQ_BLAS_THREADS_H
#define SLICOT_LSQ_BLAS_THREADS_H

/* Under 1 if the BLAS has none. */
int slicot_lsq_blas_threads(void);

#endif
