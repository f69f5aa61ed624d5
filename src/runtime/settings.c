#include "runtime/settings.h"

#include "lapack/blas_threads.h"
#include "runtime/platform.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#ifndef SLICOT_LSQ_TUNED_BY_DEFAULT
#define SLICOT_LSQ_TUNED_BY_DEFAULT 0
#endif

const kernel_table *slicot_lsq_kernels(void)
{
    /* Threads that race here store the same pointer to constant data. */
    static _Atomic(const kernel_table *) chosen;
    const kernel_table *kernels = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (kernels == NULL) {
        kernels = slicot_lsq_widest_kernels(getenv("SLICOT_LSQ_KERNEL"));
        atomic_store_explicit(&chosen, kernels, memory_order_relaxed);
    }
    return kernels;
}

static bool reads_as_tuned(const char *name)
{
    if (name != NULL && strcmp(name, "tuned") == 0)
        return true;
    if (name != NULL && strcmp(name, "default") == 0)
        return false;
    return SLICOT_LSQ_TUNED_BY_DEFAULT;
}

bool slicot_lsq_is_all_tuned(void)
{
    enum { UNREAD, DEFAULT, TUNED };
    static atomic_int chosen;
    int choice = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (choice == UNREAD) {
        choice = reads_as_tuned(getenv("SLICOT_LSQ_ENGINE")) ? TUNED : DEFAULT;
        atomic_store_explicit(&chosen, choice, memory_order_relaxed);
    }
    return choice == TUNED;
}

static atomic_int callers_count;

void slicot_lsq_set_thread_count(int count)
{
    atomic_store(&callers_count, count);
}

/* 0 unless the text is digits, with blanks around them at most. */
static int read_count(const char *text)
{
    if (text == NULL)
        return 0;
    int count = 0;
    for (text += strspn(text, " +"); *text >= '0' && *text <= '9'; text++)
        count = count < INT_MAX / 10 ? 10 * count + (*text - '0') : INT_MAX;
    return text[strspn(text, " ")] == '\0' ? count : 0;
}

int slicot_lsq_thread_count(void)
{
    int count = atomic_load(&callers_count);
    if (count < 1)
        count = read_count(getenv("SLICOT_LSQ_NUM_THREADS"));
    if (count < 1)
        count = slicot_lsq_blas_threads();
    return SLICOT_LSQ_HAS_THREADS && count > 1 ? count : 1;
}
