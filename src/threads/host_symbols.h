/* Functions that the program may or may not have, reached without depending on their library. */
#ifndef SLICOT_LSQ_HOST_SYMBOLS_H
#define SLICOT_LSQ_HOST_SYMBOLS_H

#include "ieee.h"

#include <stddef.h>

/* OPTIONAL_FUNCTION declares one, and FIND_FUNCTION gives its address or null. */
#if defined(__ELF__)

/* The linker or the loader leaves a weak symbol null where no library has it. */
#define OPTIONAL_FUNCTION(type, name) type name __attribute__((weak, visibility("default")))
#define FIND_FUNCTION(type, name) (&(name))

#else

#define QUOTED(name) #name
#define OPTIONAL_FUNCTION(type, name) type name
#define FIND_FUNCTION(type, name) ((type *)loaded_function(QUOTED(name)))

typedef void any_function(void);

#if defined(_WIN32)

#define PSAPI_VERSION 2 /* in kernel32 */
#include <windows.h>

#include <psapi.h>

static inline any_function *loaded_function(const char *name)
{
    enum { MOST_MODULES = 512 };
    HMODULE modules[MOST_MODULES];
    DWORD bytes = 0;
    FARPROC found = NULL;
    if (EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &bytes))
        for (size_t i = 0; found == NULL && i < bytes / sizeof *modules && i < MOST_MODULES; i++)
            found = GetProcAddress(modules[i], name);
    return (any_function *)found;
}

#elif defined(__APPLE__)

#include <dlfcn.h>

static inline any_function *loaded_function(const char *name)
{
    return __extension__(any_function *) dlsym(RTLD_DEFAULT, name);
}

#else
#define loaded_function(name) NULL
#endif
#endif

#endif
