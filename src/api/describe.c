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
        return "argument 6 is illegal: slicot_lsq_solve needs a b that is not null, and "
               "slicot_lsq_solve_factored a jpvt that is a permutation of 1..n";
    case -7:
        return "argument 7 is illegal: slicot_lsq_solve needs an ldb of at least max(1, m, n), and "
               "slicot_lsq_solve_factored a rank within 0..min(m, n)";
    case -8:
        return "argument 8 is illegal: slicot_lsq_solve needs an rcond between 0 and 1, and "
               "slicot_lsq_solve_factored a dwork that is not null";
    case -9:
        return "b is a null pointer";
    case -10:
        return "ldb is less than max(1, m, n)";
    default:
        return "not a status of either solve";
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
