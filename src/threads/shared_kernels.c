#include "threads/shared_kernels.h"

typedef struct {
    const kernel_table *kernels;
    const column_set *set;
    pass in_slab;
    bool is_upward;
    slabs all;
    double (*parts)[SLAB_COLS];
} slab_job;

static void pass_slabs(const void *argument, ptrdiff_t first, ptrdiff_t end)
{
    const slab_job *const job = argument;
    for (ptrdiff_t i = first; i < end; i++) {
        const ptrdiff_t slab = job->is_upward ? first + end - 1 - i : i;
        job->kernels->pass_down(job->set, &job->in_slab, rows_of_slab(&job->all, slab),
                                job->parts[slab]);
    }
}

/* Within a slab every pass goes down, the way that the processor fetches ahead. */
void slicot_lsq_pass_by_slabs(const kernel_table *kernels, thread_team *team, const column_set *set,
                              const pass *p, span rows, double *sums)
{
    ASSUME(set->c.cols <= SLAB_COLS);
    double parts[MAX_SLABS][SLAB_COLS];
    slab_job job = {kernels, set, *p, p->is_upward, slabs_of(set->c.rows, rows), parts};
    job.in_slab.is_upward = false;
    const int64_t work = (int64_t)(rows.end - rows.first) * (set->c.cols + 2) * CACHED_PASS_WORK;
    share(team, &(shared_loop){pass_slabs, &job, job.all.count, 1, work});
    if (p->v != NULL || p->squares)
        add_slabs(&job.all, parts, set->c.cols, sums);
}

typedef struct {
    const kernel_table *kernels;
    const matrix *a;
    double *squares;
} squares_job;

static void square_columns(const void *argument, ptrdiff_t first, ptrdiff_t end)
{
    const squares_job *const job = argument;
    const matrix columns = block(*job->a, 0, first, job->a->rows, end - first);
    job->kernels->column_squares(&columns, job->squares + first);
}

double slicot_lsq_column_squares(const resources *with, const matrix *a, double *squares)
{
    const int64_t work = (int64_t)a->rows * a->cols * PASS_WORK;
    if (work < PIECE_MIN_WORK)
        return with->kernels->column_squares(a, squares);
    const squares_job job = {with->kernels, a, squares};
    share(with->team, &(shared_loop){square_columns, &job, a->cols, 1, work});
    return squares[with->kernels->index_of_largest(squares, a->cols)];
}
