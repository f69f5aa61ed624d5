/* What clang-cl's archive takes from Microsoft's runtime, made of MinGW's. */
#include <fenv.h>
#include <math.h>
#include <stdlib.h>

static short classify(double x)
{
    enum { ITS_SUBNORMAL = -2, ITS_NORMAL, ITS_ZERO, ITS_INFINITE, ITS_NAN };
    switch (fpclassify(x)) {
    case FP_NAN:
        return ITS_NAN;
    case FP_INFINITE:
        return ITS_INFINITE;
    case FP_ZERO:
        return ITS_ZERO;
    default:
        return isnormal(x) ? ITS_NORMAL : ITS_SUBNORMAL;
    }
}

/* Both runtimes number the flags in their own way, and the library only hands them on. */
static int raised_flags(int all)
{
    (void)all;
    return fetestexcept(FE_ALL_EXCEPT);
}

short (*const imported_dclass)(double) __asm__("__imp__dclass") = classify;
int (*const imported_fetestexcept)(int) __asm__("__imp_fetestexcept") = raised_flags;

/* With --wrap, so that the tests' spies see the library's heap. */
void *(*const imported_malloc)(size_t) __asm__("__wrap___imp_malloc") = malloc;
void (*const imported_free)(void *) __asm__("__wrap___imp_free") = free;

__asm__(".text\n.globl __chkstk\n__chkstk: jmp ___chkstk_ms");
