#include "threads/allowance.h"

#include "threads/blas_threads.h"

#include <limits.h>
#include <stdatomic.h>
#include <string.h>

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

bool slicot_lsq_count_threads(uint32_t process, int change, int most)
{
    static _Atomic uint64_t at_work;
    uint64_t seen = atomic_load(&at_work);
    int count = 0;
    do {
        count = (seen >> 32 == process ? (int)(seen & INT32_MAX) : 0) + change;
    } while (count <= most && !atomic_compare_exchange_weak(
                                  &at_work, &seen, (uint64_t)process << 32 | (uint32_t)count));
    return count <= most;
}
