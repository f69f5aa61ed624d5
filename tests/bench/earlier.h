/* Another commit's routines, from the shared build that BENCH_EARLIER names. */
#ifndef BENCH_EARLIER_H
#define BENCH_EARLIER_H

#include "support/routines.h"

/* False if none is named. Exits if it cannot be loaded. */
bool load_earlier(routines *earlier);

#endif
