/* The library's descriptions of its statuses and of itself. */
#include "runtime/settings.h"
#include "slicot_lsq.h"

const char *slicot_lsq_status_message(int status)
{
    switch (status) {
    case SLICOT_LSQ_SUCCESS:
        return "success";
    case SLICOT_LSQ_NOT_FINITE:
        return "A holds a NaN or an infinity";
    case SLICOT_LSQ_OUT_OF_MEMORY:
        return "the workspace could not be allocated";
    case -1:
        return "m is negative";
    case -2:
        return "n is negative";
    case -3:
        return "nrhs is negative";
    case -4:
        return "a is a null pointer";
    case -5:
        return "lda is less than max(1, m)";
    /* From here on, the two solves have different arguments. */
    case -6:
        return "b is a null pointer; from slicot_lsq_solve_factored, jpvt is not within 1..n";
    case -7:
        return "ldb is less than max(1, m, n); from slicot_lsq_solve_factored, rank is not within "
               "0..min(m, n)";
    case -8:
        return "rcond is not between 0 and 1; from slicot_lsq_solve_factored, dwork is a null "
               "pointer";
    case -9:
        return "b is a null pointer";
    case -10:
        return "ldb is less than max(1, m, n)";
    default:
        return "not a status of slicot_lsq_solve";
    }
}

const char *slicot_lsq_version(void)
{
    return slicot_lsq_identity + sizeof "slicot_lsq";
}

const char *slicot_lsq_kernel(void)
{
    return slicot_lsq_kernels()->name;
}

const char *slicot_lsq_engine(void)
{
    return slicot_lsq_setting_name(chosen_setting());
}
