/* The linked BLAS's own setting for threads, found without depending on any BLAS. */
#ifndef SLICOT_LSQ_BLAS_THREADS_H
#define SLICOT_LSQ_BLAS_THREADS_H

/* At most as many as it would use for a call from this thread; 1 if it does not tell. */
int slicot_lsq_blas_threads(void);

#endif
