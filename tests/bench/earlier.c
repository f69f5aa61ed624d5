#include "earlier.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void look_up(const char *path, const char *name, void *function_pointer)
{
    void *const library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *const address = library != NULL ? dlsym(library, name) : NULL;
    if (address == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    memcpy(function_pointer, &address, sizeof address);
}

bool load_earlier(routines *earlier)
{
    const char *const path = getenv("BENCH_EARLIER");
    if (path == NULL)
        return false;
    look_up(path, "mb02qd_", &earlier->qd);
    look_up(path, "mb02qy_", &earlier->qy);
    look_up(path, "mb03od_", &earlier->od);
    look_up(path, "mb03oy_", &earlier->oy);
    return true;
}
