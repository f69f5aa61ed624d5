#include "lapack/blas_threads.h"

#include "ieee.h"
#include "lapack/fortran.h"

/* BLIS's may return 64 bits, whose lower half is as good. */
typedef int thread_getter(void);

/* A renamed OpenBLAS renames this too. */
#define OPENBLAS_GETTER WITH_LAPACK_AFFIXES(openblas_get_num_threads)

#if defined(__ELF__)

/* The linker or the loader leaves these null where no library has them. */
thread_getter flexiblas_get_num_threads __attribute__((weak, visibility("default")));
thread_getter OPENBLAS_GETTER __attribute__((weak, visibility("default")));
thread_getter MKL_Get_Max_Threads __attribute__((weak, visibility("default")));
thread_getter bli_thread_get_num_threads __attribute__((weak, visibility("default")));

int slicot_lsq_blas_threads(void)
{
    /* FlexiBLAS comes first, because it stands in front of one of the others. */
    thread_getter *const getters[] = {flexiblas_get_num_threads, OPENBLAS_GETTER,
                                      MKL_Get_Max_Threads, bli_thread_get_num_threads};
    for (size_t i = 0; i < sizeof getters / sizeof *getters; i++)
        if (getters[i] != NULL)
            return getters[i]();
    return 0;
}

#elif defined(_WIN32)

#define PSAPI_VERSION 2 /* in kernel32 */
#include <windows.h>

#include <psapi.h>

#define QUOTED(name) #name
#define NAME_OF(name) QUOTED(name)

int slicot_lsq_blas_threads(void)
{
    static const char *const names[] = {"flexiblas_get_num_threads", NAME_OF(OPENBLAS_GETTER),
                                        "MKL_Get_Max_Threads", "bli_thread_get_num_threads"};
    enum { MOST_MODULES = 512 };
    HMODULE modules[MOST_MODULES];
    DWORD bytes = 0;
    if (!EnumProcessModules(GetCurrentProcess(), modules, sizeof modules, &bytes))
        return 0;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        for (size_t m = 0; m < bytes / sizeof *modules && m < MOST_MODULES; m++) {
            const FARPROC getter = GetProcAddress(modules[m], names[i]);
            if (getter != NULL)
                return ((thread_getter *)(void (*)(void))getter)();
        }
    }
    return 0;
}

#else

int slicot_lsq_blas_threads(void)
{
    return 0;
}

#endif
