/* slicot_lsq_solve: the truncated solve with its workspace handled. */
#include "api/arguments.h"
#include "solver/least_squares.h"

#include <stdlib.h>

/* Up to this many columns and right-hand sides, the workspace is on the stack. */
enum { TINY_ORDER = 16, STACK_ORDER = 64 };

static int check_solve(const least_squares *p)
{
    int position = check_sizes_and_a(&p->qr.a, p->b.cols);
    if (position == 0)
        position = check_b(&p->qr.a, &p->b, 6);
    if (position != 0)
        return position;
    return isnan(p->qr.test.rcond) || is_outside_0_to_1(p->qr.test.rcond) ? 8 : 0;
}

static int solve_in(least_squares *p, workspace work, integer *jpvt)
{
    engine_call call = new_call(work.data, work.words);
    p->qr.jpvt = jpvt;
    run_on_engine(&call, TRUNCATED_QR, &p->qr.a, slicot_lsq_least_squares, p);
    return p->is_finite ? SLICOT_LSQ_SUCCESS : SLICOT_LSQ_NOT_FINITE;
}

OUT_OF_LINE int solve_tiny(least_squares *p, ptrdiff_t words)
{
    double work[4 * TINY_ORDER + 1];
    integer jpvt[TINY_ORDER];
    return solve_in(p, (workspace){work, words}, jpvt);
}

OUT_OF_LINE int solve_on_stack(least_squares *p, ptrdiff_t words)
{
    double work[4 * STACK_ORDER + 1];
    integer jpvt[STACK_ORDER];
    return solve_in(p, (workspace){work, words}, jpvt);
}

static int solve_with_workspace(least_squares *p)
{
    const double words = least_squares_min_work(p->qr.a.rows, p->qr.a.cols, p->b.cols);
    const ptrdiff_t order = larger(p->qr.a.cols, p->b.cols);
    if (order <= STACK_ORDER)
        return (order <= TINY_ORDER ? solve_tiny : solve_on_stack)(p, (ptrdiff_t)words);
    /* LAPACK must be able to count the words, and the address space to hold them. */
    if (words > fmin((double)INTEGER_MAX, (double)(PTRDIFF_MAX / 16)))
        return SLICOT_LSQ_OUT_OF_MEMORY;
    double *const work =
        malloc((size_t)words * sizeof(double) + (size_t)p->qr.a.cols * sizeof(integer));
    if (work == NULL)
        return SLICOT_LSQ_OUT_OF_MEMORY;
    const int status =
        solve_in(p, (workspace){work, (ptrdiff_t)words}, (integer *)(work + (ptrdiff_t)words));
    free(work);
    return status;
}

int slicot_lsq_solve(integer m, integer n, integer nrhs, double *a, integer lda, double *b,
                     integer ldb, double rcond, integer *rank, double *sval)
{
    least_squares p;
    pose_qr(&p.qr, TRUNCATED_QR, rcond, 0.0, a, m, n, lda);
    p.b = (matrix){b, m, nrhs, ldb};
    p.qr.test.needs_sval = sval != NULL;
    p.y = NULL;
    set_rank_zero(&p.qr.found, 0.0);
    const int position = check_solve(&p);
    if (position != 0)
        return -position;
    const int status = solve_with_workspace(&p);
    report_rank(&p.qr.found, rank != NULL ? rank : &(integer){0},
                sval != NULL ? sval : (double[3]){0.0});
    return status;
}
