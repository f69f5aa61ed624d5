#include "support/routines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void our_qd(const char *job, const char *iniper, const integer *m, const integer *n,
                   const integer *nrhs, const double *rcond, const double *svlmax, double *a,
                   const integer *lda, double *b, const integer *ldb, const double *y,
                   integer *jpvt, integer *rank, double *sval, double *dwork, const integer *ldwork,
                   integer *info, size_t job_length, size_t iniper_length)
{
    (void)job_length;
    (void)iniper_length;
    mb02qd(job, iniper, m, n, nrhs, rcond, svlmax, a, lda, b, ldb, y, jpvt, rank, sval, dwork,
           ldwork, info);
}

static void our_od(const char *jobqr, const integer *m, const integer *n, double *a,
                   const integer *lda, integer *jpvt, const double *rcond, const double *svlmax,
                   double *tau, integer *rank, double *sval, double *dwork, const integer *ldwork,
                   integer *info, size_t jobqr_length)
{
    (void)jobqr_length;
    mb03od(jobqr, m, n, a, lda, jpvt, rcond, svlmax, tau, rank, sval, dwork, ldwork, info);
}

const routines ours = {our_qd, mb02qy, our_od, mb03oy};

#ifdef _WIN32
bool load_slicot(routines *slicot)
{
    (void)slicot;
    return false;
}
#else
#include <dlfcn.h>

static void bind(void *library, const char *name, void *function_pointer)
{
    /* SLICOT resolves its helpers in the program first, so the program must not export them. */
    void *const address = dlsym(library, name);
    if (address == NULL || dlsym(RTLD_DEFAULT, name) != NULL) {
        fprintf(stderr, "%s cannot be bound to SLICOT's own routine\n", name);
        abort();
    }
    memcpy(function_pointer, &address, sizeof address);
}

bool load_slicot(routines *slicot)
{
    void *const library = dlopen("libslicot.so.0", RTLD_NOW | RTLD_LOCAL);
    if (library == NULL)
        return false;
    bind(library, "mb02qd_", &slicot->qd);
    bind(library, "mb02qy_", &slicot->qy);
    bind(library, "mb03od_", &slicot->od);
    bind(library, "mb03oy_", &slicot->oy);
    return true;
}
#endif
