#include "runtime/settings.h"

#include "slicot_lsq.h"

#include <stdlib.h>
#include <string.h>

/* SLICOT_LSQ_ENGINE names the build's setting, as the CMake option does. */
#if !defined(SLICOT_LSQ_ENGINE) && defined(SLICOT_LSQ_TUNED_BY_DEFAULT)
#define BUILT_SETTING (SLICOT_LSQ_TUNED_BY_DEFAULT ? SETTING_tuned : SETTING_default)
#elif !defined(SLICOT_LSQ_ENGINE)
#define BUILT_SETTING SETTING_default
#else
#define SETTING_NAMED(name) SETTING_##name
#define SETTING_IN(name) SETTING_NAMED(name)
#define BUILT_SETTING SETTING_IN(SLICOT_LSQ_ENGINE)
#endif

#define QUOTED(number) #number
#define DOTTED(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char slicot_lsq_identity[] = "slicot_lsq " DOTTED(
    SLICOT_LSQ_VERSION_MAJOR, SLICOT_LSQ_VERSION_MINOR, SLICOT_LSQ_VERSION_PATCH);

/* Threads that race to choose store the same value. */
_Atomic(const kernel_table *) slicot_lsq_chosen_kernels;

const kernel_table *slicot_lsq_choose_kernels(void)
{
    const kernel_table *const kernels = slicot_lsq_widest_kernels(getenv("SLICOT_LSQ_KERNEL"));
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
    const char *const name = getenv("SLICOT_LSQ_ENGINE");
    engine_setting setting = BUILT_SETTING;
    for (engine_setting s = SETTING_lapack; s <= SETTING_tuned && name != NULL; s++)
        if (strcmp(name, slicot_lsq_setting_name(s)) == 0)
            setting = s;
    atomic_store_explicit(&slicot_lsq_chosen_setting, (int)setting, memory_order_relaxed);
    return setting;
}
