/* glibc keeps a thread's static thread-local data in the stack that was asked for. */
#ifndef SLICOT_LSQ_POSIX_STACK_H
#define SLICOT_LSQ_POSIX_STACK_H

#include <pthread.h>
#include <unistd.h>

#if defined(__GLIBC__)

#include <dlfcn.h>
#include <link.h>

#if __GLIBC__ == 2 && __GLIBC_MINOR__ < 34 /* it would need -ldl */
#pragma weak dlsym
#define CAN_LOOK_UP (dlsym != NULL)
#else
#define CAN_LOOK_UP 1
#endif

static inline int add_thread_local_bytes(struct dl_phdr_info *module, size_t size, void *sum)
{
    (void)size;
    for (size_t i = 0; i < module->dlpi_phnum; i++)
        if (module->dlpi_phdr[i].p_type == PT_TLS)
            *(size_t *)sum += module->dlpi_phdr[i].p_memsz + 2 * module->dlpi_phdr[i].p_align;
    return 0;
}

/* glibc's own figure comes first: it includes the spare room for later libraries, and the walk
 * takes a lock that a forked child may find held. A static program has only the walk. */
static inline size_t bytes_taken_from_stack(const pthread_attr_t *attributes)
{
    typedef size_t stack_getter(const pthread_attr_t *);
    void *const getter = CAN_LOOK_UP ? dlsym(RTLD_DEFAULT, "__pthread_get_minstack") : NULL;
    size_t bytes = getter != NULL ? (__extension__(stack_getter *) getter)(attributes) : 0;
    if (getter == NULL)
        dl_iterate_phdr(add_thread_local_bytes, &bytes);
    return bytes;
}

#else

static inline size_t bytes_taken_from_stack(const pthread_attr_t *attributes)
{
    (void)attributes;
    return 0;
}

#endif
#endif
