# With musl too, a worker takes no trap, and the caller takes those that the worker's flags ask for.
# The arguments, if any, are another compiler for musl on x86.
source "$SOURCE/tests/support/script.sh"
[[ $(uname -m) == x86_64 ]] || skip "the traps are those of x86-64"
(($# > 0)) || set -- musl-gcc
needs_commands "$1"

cat >traps.c <<'END'
#include "threads/posix_threads.h"
#include <stdio.h>
#include <stdlib.h>
#ifdef __SSE2_MATH__
#include <xmmintrin.h>
#endif

static os_modes modes;
static int raised, has_callers_modes;

static void *raise_all(void *unused)
{
    os_adopt_modes(&modes);
    volatile double zero = 0, huge = 1e300, tiny = 1e-300;
    volatile double results[] = {zero / zero, huge / zero, huge / tiny, tiny / huge};
    raised = fetestexcept(FE_ALL_EXCEPT);
    has_callers_modes = fegetround() == FE_TOWARDZERO;
#ifdef __SSE2_MATH__
    has_callers_modes &= _MM_GET_FLUSH_ZERO_MODE() == _MM_FLUSH_ZERO_ON;
#endif
    return unused;
}

static volatile sig_atomic_t is_joined;

static void report(int signal)
{
    _exit(write(1, is_joined ? "caller" : "worker", 6) != 6);
}

int main(int count, char **words)
{
    const int flag = atoi(words[1]);
    os_thread worker;
    signal(SIGFPE, report);
#ifdef __SSE2_MATH__
    _mm_setcsr((_mm_getcsr() & ~(flag << 7)) | _MM_FLUSH_ZERO_ON);
#else
    const unsigned short control = 0x37f & ~flag;
    __asm__ volatile("fldcw %0" : : "m"(control));
#endif
    fesetround(FE_TOWARDZERO);
    os_get_modes(&modes);
    if (!os_start(&worker, 0, raise_all, NULL))
        return 1;
    os_join(worker);
    is_joined = 1;
    if (!has_callers_modes)
        return 1;
    os_raise(raised & ~flag & ~FE_OVERFLOW & ~FE_UNDERFLOW);
    if (flag != 0 && write(1, "only ", 5) != 5)
        return 1;
    os_raise(raised);
    printf("%s", fetestexcept(FE_ALL_EXCEPT) == raised ? "flags" : "other flags");
}
END
"$@" -O2 -D_GNU_SOURCE -I"$SOURCE/src" traps.c -o traps
[[ $(./traps 0) == flags ]] || fail "the worker's modes or flags are lost"
for flag in 1 4 8 16 32; do # invalid, divide by zero, overflow, underflow, inexact
    [[ $(./traps $flag) == 'only caller' ]] || fail "trap $flag: '$(./traps $flag)'"
done
