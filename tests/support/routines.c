#include "support/routines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The hidden lengths are passed and ignored, as they are from Fortran. */
typedef void any_function(void);
const routines ours = {(qd_routine *)(any_function *)mb02qd, mb02qy,
                       (od_routine *)(any_function *)mb03od, mb03oy};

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
