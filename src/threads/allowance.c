/* How many threads the program allows. */
#include "lapack/fortran.h"
#include "runtime/platform.h"
#include "threads/host_symbols.h"

#include <limits.h>
#include <stdatomic.h>
#include <string.h>

/* The count of a library that the program lacks. */
enum { ABSENT = INT_MAX };

/* A renamed LAPACK renames these too. */
#define OPENBLAS_COUNT WITH_LAPACK_AFFIXES(openblas_get_num_threads)
#define OPENBLAS_KIND WITH_LAPACK_AFFIXES(openblas_get_parallel)

/* Some of these return 64 bits, whose lower half is as good. */
typedef int number_getter(void);
typedef int domain_getter(int domain);

static inline int number_from(number_getter *getter, int otherwise)
{
    return getter != NULL ? getter() : otherwise;
}

#define OPTIONAL_NUMBER(name) OPTIONAL_FUNCTION(number_getter, name)
#define HOST_NUMBER(name, otherwise) number_from(FIND_FUNCTION(number_getter, name), otherwise)

OPTIONAL_NUMBER(OPENBLAS_COUNT);
OPTIONAL_NUMBER(OPENBLAS_KIND);
OPTIONAL_NUMBER(flexiblas_get_num_threads);
OPTIONAL_NUMBER(lbt_get_num_threads);
OPTIONAL_NUMBER(bli_info_get_enable_openmp);
OPTIONAL_NUMBER(bli_thread_get_num_threads);
OPTIONAL_NUMBER(bli_thread_get_jc_nt);
OPTIONAL_NUMBER(bli_thread_get_ic_nt);
OPTIONAL_NUMBER(bli_thread_get_jr_nt);
OPTIONAL_NUMBER(bli_thread_get_ir_nt);
OPTIONAL_NUMBER(MKL_Get_Max_Threads);
OPTIONAL_FUNCTION(domain_getter, MKL_Domain_Get_Max_Threads);
OPTIONAL_FUNCTION(domain_getter, mkl_serv_domain_get_max_threads);
OPTIONAL_NUMBER(omp_get_max_threads);
OPTIONAL_NUMBER(omp_get_thread_limit);
OPTIONAL_NUMBER(omp_in_parallel);

/* A query may start OpenMP's runtime, and LLVM's then rebinds the thread. So it is made only for a
 * BLAS that runs on OpenMP, and would make it from this thread too. */
static ptrdiff_t on_openmp(ptrdiff_t count)
{
    if (count < 2 || count == ABSENT)
        return count;
    return HOST_NUMBER(omp_in_parallel, 0)
               ? 1
               : smaller(count, HOST_NUMBER(omp_get_thread_limit, INT_MAX));
}

/* A library that forwards to some BLAS does not tell whether that runs on OpenMP. */
static ptrdiff_t forwarded(int count)
{
    return count != ABSENT && FIND_FUNCTION(number_getter, omp_in_parallel) != NULL ? 1 : count;
}

/* On OpenMP, its count lags behind omp_set_num_threads. */
static ptrdiff_t openblas_threads(void)
{
    enum { ON_OPENMP = 2 };
    const int count = HOST_NUMBER(OPENBLAS_COUNT, ABSENT);
    return HOST_NUMBER(OPENBLAS_KIND, 0) == ON_OPENMP
               ? on_openmp(smaller(count, HOST_NUMBER(omp_get_max_threads, count)))
               : count;
}

/* Counts for single loops replace the total. One that is not set is -1, or 1 since BLIS 1.0. */
static ptrdiff_t blis_threads(void)
{
    const int total = HOST_NUMBER(bli_thread_get_num_threads, ABSENT);
    if (total == ABSENT)
        return ABSENT;
    const int loops[] = {
        HOST_NUMBER(bli_thread_get_jc_nt, -1), HOST_NUMBER(bli_thread_get_ic_nt, -1),
        HOST_NUMBER(bli_thread_get_jr_nt, -1), HOST_NUMBER(bli_thread_get_ir_nt, -1)};
    ptrdiff_t of_loops = 1;
    for (size_t i = 0; i < sizeof loops / sizeof *loops; i++)
        of_loops = smaller(of_loops * smaller(larger(loops[i], 1), SHRT_MAX), SHRT_MAX);
    const ptrdiff_t count = of_loops > 1 ? of_loops : total;
    return HOST_NUMBER(bli_info_get_enable_openmp, 0) ? on_openmp(count) : count;
}

/* A static link has only the inner function, unless the program itself asks for the count. */
static ptrdiff_t mkl_threads(void)
{
    enum { BLAS_DOMAIN = 1 };
    domain_getter *getter = FIND_FUNCTION(domain_getter, MKL_Domain_Get_Max_Threads);
    if (getter == NULL)
        getter = FIND_FUNCTION(domain_getter, mkl_serv_domain_get_max_threads);
    /* Without either it is not MKL, but FlexiBLAS or the like under MKL's name. */
    return getter != NULL ? on_openmp(getter(BLAS_DOMAIN))
                          : forwarded(HOST_NUMBER(MKL_Get_Max_Threads, ABSENT));
}

/* At most as many as the BLAS would use for a call from this thread; 1 if it does not tell. */
static int blas_threads(void)
{
    /* Of several libraries, any may be the one that serves the program's calls. */
    ptrdiff_t count = smaller(openblas_threads(), smaller(blis_threads(), mkl_threads()));
    count = smaller(count, forwarded(HOST_NUMBER(flexiblas_get_num_threads, ABSENT)));
    count = smaller(count, forwarded(HOST_NUMBER(lbt_get_num_threads, ABSENT)));
    return count < 2 || count == ABSENT ? 1 : (int)count;
}

static atomic_int callers_count;

void slicot_lsq_set_threads(slicot_lsq_int count)
{
    atomic_store(&callers_count, (int)smaller(larger((ptrdiff_t)count, 0), INT_MAX));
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

slicot_lsq_int slicot_lsq_threads(void)
{
    int count = atomic_load(&callers_count);
    if (count < 1)
        count = read_count(getenv("SLICOT_LSQ_NUM_THREADS"));
    if (count < 1)
        count = blas_threads();
    return SLICOT_LSQ_HAS_THREADS && count > 1 ? count : 1;
}
