/* Threads that share the loops of one call, and end with it.
 *
 * A loop's results may not depend on where it is cut, so the number of threads changes no bit. */
#ifndef SLICOT_LSQ_TEAM_H
#define SLICOT_LSQ_TEAM_H

#include "runtime/platform.h"
#include "tuning.h"

#include <stdint.h>

/* It grows with the work that it has been given. */
typedef struct thread_team {
    int64_t work;
    bool is_due;    /* the matrix, or a loop, is worth a second thread */
    bool has_asked; /* how many threads the program allows */
    struct worker_set *workers;
} thread_team;

/* The caller alone. A matrix that fits the caller's cache must first move to the others', which may
 * be far away, and so needs more work to repay them. */
static inline thread_team new_team(int64_t matrix_words, int64_t lanes)
{
    const int64_t moving = matrix_words <= CACHED_WORDS ? MOVE_WORK * lanes * matrix_words : 0;
    return (thread_team){.work = -moving, .is_due = matrix_words >= SHARED_MIN_WORDS};
}

/* Does the part of a job from first to end. */
typedef void loop_body(const void *job, ptrdiff_t first, ptrdiff_t end);

typedef struct {
    loop_body *body;
    const void *job;
    ptrdiff_t count;
    ptrdiff_t unit; /* cuts lie at its multiples */
    int64_t work;   /* the time that it takes, in floating-point operations at full speed */
} shared_loop;

/* Counts the loop's work, and returns the number of threads that it and the work so far repay. */
static inline int64_t threads_repaid(thread_team *t, const shared_loop *loop)
{
    t->work += loop->work;
    int64_t most = loop->count / loop->unit;
    most = loop->work / PIECE_MIN_WORK < most ? loop->work / PIECE_MIN_WORK : most;
    most = t->work / WORK_PER_THREAD < most ? t->work / WORK_PER_THREAD : most;
    t->is_due = t->is_due || (most > 1 && loop->work >= FIRST_LOOP_WORK);
    return t->is_due && most > 1 ? most : 1;
}

void slicot_lsq_share_loop(thread_team *t, const shared_loop *loop);
void slicot_lsq_end_workers(thread_team *t);

/* t is null for none. */
static inline void share(thread_team *t, const shared_loop *loop)
{
    if (!SLICOT_LSQ_HAS_THREADS || t == NULL || loop->work < 2 * (int64_t)PIECE_MIN_WORK)
        loop->body(loop->job, 0, loop->count);
    else
        slicot_lsq_share_loop(t, loop);
}

/* Ends the threads, and raises the floating-point flags that they have raised. */
static inline void disband(thread_team *t)
{
    if (SLICOT_LSQ_HAS_THREADS && t->workers != NULL)
        slicot_lsq_end_workers(t);
}

#endif
