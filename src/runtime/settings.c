#include "runtime/settings.h"

#include "slicot_lsq.h"

#include <stdlib.h>
#include <string.h>

/* SLICOT_LSQ_ENGINE names the build's setting, as the CMake option does. A name that is not known
 * here does not compile. */
#ifndef SLICOT_LSQ_ENGINE
#define BUILT_SETTING SETTING_default
#else
#define SETTING_LAPACK SETTING_lapack
#define SETTING_Lapack SETTING_lapack
#define SETTING_DEFAULT SETTING_default
#define SETTING_Default SETTING_default
#define SETTING_TUNED SETTING_tuned
#define SETTING_Tuned SETTING_tuned
#define SETTING_NAMED(name) SETTING_##name
#define SETTING_IN(name) SETTING_NAMED(name)
#define BUILT_SETTING SETTING_IN(SLICOT_LSQ_ENGINE)
#endif

#define QUOTED(number) #number
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char slicot_lsq_identity[] = "slicot_lsq " DOTTED(
    SLICOT_LSQ_VERSION_MAJOR, SLICOT_LSQ_VERSION_MINOR, SLICOT_LSQ_VERSION_PATCH);

typedef struct {
    char text[16]; /* longer than any name, so a value that is cut matches none */
} word;

/* Empty if the variable is not set. tolower would follow the locale, where I need not become i. */
static word lower_case_value(const char *variable)
{
    const char *const value = getenv(variable);
    word lower = {{0}};
    for (size_t i = 0; value != NULL && value[i] != '\0' && i + 1 < sizeof lower.text; i++)
        lower.text[i] =
            (char)(value[i] >= 'A' && value[i] <= 'Z' ? value[i] - 'A' + 'a' : value[i]);
    return lower;
}

/* Threads that race to choose store the same value. */
_Atomic(const kernel_table *) slicot_lsq_chosen_kernels;

const kernel_table *slicot_lsq_choose_kernels(void)
{
    const word cap = lower_case_value("SLICOT_LSQ_KERNEL");
    const kernel_table *const kernels = slicot_lsq_widest_kernels(cap.text);
    atomic_store_explicit(&slicot_lsq_chosen_kernels, kernels, memory_order_relaxed);
    return kernels;
}

const char *slicot_lsq_setting_name(engine_setting setting)
{
    static const char names[][sizeof "default"] = {
        [SETTING_lapack] = "lapack", [SETTING_default] = "default", [SETTING_tuned] = "tuned"};
    return names[setting];
}

atomic_int slicot_lsq_chosen_setting;

engine_setting slicot_lsq_read_setting(void)
{
    /* Each of the four routines comes here, so no linker can drop the text as unused. */
    const char *volatile kept = slicot_lsq_identity;
    (void)kept;
    const word name = lower_case_value("SLICOT_LSQ_ENGINE");
    engine_setting setting = BUILT_SETTING;
    for (engine_setting s = SETTING_lapack; s <= SETTING_tuned; s++)
        if (strcmp(name.text, slicot_lsq_setting_name(s)) == 0)
            setting = s;
    atomic_store_explicit(&slicot_lsq_chosen_setting, (int)setting, memory_order_relaxed);
    return setting;
}
