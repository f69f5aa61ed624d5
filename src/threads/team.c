#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

#include "threads/team.h"

#include "slicot_lsq.h"
#include "threads/host_symbols.h"

#if SLICOT_LSQ_HAS_THREADS

#ifdef _WIN32
#include "threads/windows_threads.h"
#define FIND_ANNOTATION(name) NULL
#else
#include "threads/posix_threads.h"
#define FIND_ANNOTATION(name) FIND_FUNCTION(annotation, name)
#endif

#include <errno.h>
#include <fenv.h>
#include <stdatomic.h>

enum { MAX_THREADS = 256, STACK_BYTES = 512 * 1024 };
/* A thread that waits looks so many times, then yields so many times, then sleeps. */
enum { LOOKS = 2000, YIELDS = 1000 };
enum { NOTHING, OFFERED, DISMISSED };
typedef enum { ZERO, NONZERO } goal;

/* A program's ThreadSanitizer sees our calls of memcpy and the like, but not the atomics that order
 * them, unless it is told. */
typedef void annotation(void *address);
OPTIONAL_FUNCTION(annotation, __tsan_release); /* NOLINT(*-reserved-identifier,cert-dcl*) */
OPTIONAL_FUNCTION(annotation, __tsan_acquire); /* NOLINT(*-reserved-identifier,cert-dcl*) */

/* Worker number i is offered piece i of a loop. Whoever is done first may take it instead. */
typedef struct {
    _Alignas(LINE_BYTES) atomic_int offer;
    struct worker_set *set;
    ptrdiff_t number;
    os_thread thread;
} worker;

typedef struct worker_set {
    const shared_loop *loop;
    ptrdiff_t pieces;
    atomic_int unfinished; /* of the pieces from 1 on */
    atomic_int sleepers;
    atomic_int raised; /* the floating-point flags of workers that have ended */
    os_monitor monitor;
    os_modes modes;
    annotation *release, *acquire; /* or null */
    int limit;                     /* on size, and on the threads of all calls together */
    atomic_int size;               /* the caller included */
    worker *members[MAX_THREADS];  /* from 1 on */
} worker_set;

static void annotate(annotation *edge, void *address)
{
    if (edge != NULL)
        edge(address);
}

static void wait_until(worker_set *set, atomic_int *word, goal wanted)
{
    for (int i = 0; i < LOOKS + YIELDS; i++) {
        if ((atomic_load(word) == 0) == (wanted == ZERO))
            return;
        if (i >= LOOKS)
            os_yield();
    }
    os_lock(&set->monitor);
    atomic_fetch_add(&set->sleepers, 1);
    while ((atomic_load(word) == 0) != (wanted == ZERO))
        os_sleep(&set->monitor);
    atomic_fetch_sub(&set->sleepers, 1);
    os_unlock(&set->monitor);
}

static void wake_sleepers(worker_set *set)
{
    if (atomic_load(&set->sleepers) == 0)
        return;
    os_lock(&set->monitor);
    os_wake_all(&set->monitor);
    os_unlock(&set->monitor);
}

static ptrdiff_t piece_start(const worker_set *set, ptrdiff_t piece)
{
    const shared_loop *const loop = set->loop;
    if (piece == set->pieces)
        return loop->count;
    const ptrdiff_t even = (ptrdiff_t)((int64_t)loop->count * piece / set->pieces);
    return (even + loop->unit / 2) / loop->unit * loop->unit;
}

static void run_piece(const worker_set *set, ptrdiff_t piece)
{
    set->loop->body(set->loop->job, piece_start(set, piece), piece_start(set, piece + 1));
}

static void take_offer(worker_set *set, worker *owner)
{
    int offer = OFFERED;
    if (atomic_load(&owner->offer) != OFFERED ||
        !atomic_compare_exchange_strong(&owner->offer, &offer, NOTHING))
        return;
    annotate(set->acquire, &owner->offer);
    run_piece(set, owner->number);
    annotate(set->release, &set->unfinished);
    if (atomic_fetch_sub(&set->unfinished, 1) == 1)
        wake_sleepers(set);
}

/* In the caller's rounding and flush-to-zero modes, with its traps left to the caller. */
static os_thread_result OS_THREAD_CALL serve(void *argument)
{
    worker *const me = argument;
    os_adopt_modes(&me->set->modes);
    while (atomic_load(&me->offer) != DISMISSED) {
        take_offer(me->set, me);
        for (int i = atomic_load(&me->set->size) - 1; i > 0; i--)
            take_offer(me->set, me->set->members[i]);
        wait_until(me->set, &me->offer, NONZERO);
    }
    atomic_fetch_or(&me->set->raised, fetestexcept(FE_ALL_EXCEPT));
    return 0;
}

/* Adds change to the number of threads at work in all large calls, unless that would pass most.
 * The number is kept with its process, so that a forked child starts from none. */
static bool count_threads(int change, int most)
{
    static _Atomic uint64_t at_work;
    const uint64_t process = os_process();
    uint64_t seen = atomic_load(&at_work);
    int count = 0;
    do {
        count = (seen >> 32 == process ? (int)(seen & INT32_MAX) : 0) + change;
    } while (count <= most &&
             !atomic_compare_exchange_weak(&at_work, &seen, process << 32 | (uint32_t)count));
    return count <= most;
}

/* Null if the caller must work alone. Threads beyond the processors would only take turns. */
static worker_set *new_workers(void)
{
    const ptrdiff_t processors = smaller(os_count_processors(), MAX_THREADS);
    const int limit =
        processors > 1 ? (int)smaller(processors, (ptrdiff_t)slicot_lsq_threads()) : 1;
    worker_set *const set = limit > 1 ? malloc(sizeof *set) : NULL;
    if (set == NULL)
        return NULL;
    *set = (worker_set){.limit = limit, .size = 1};
    set->release = FIND_ANNOTATION(__tsan_release);
    set->acquire = FIND_ANNOTATION(__tsan_acquire);
    os_open(&set->monitor);
    os_get_modes(&set->modes);
    count_threads(1, INT32_MAX);
    return set;
}

static bool add_worker(worker_set *set)
{
    if (!count_threads(1, set->limit))
        return false;
    const int number = atomic_load(&set->size);
    worker *const w = allocate_lines(sizeof *w);
    if (w != NULL) {
        atomic_init(&w->offer, NOTHING);
        w->set = set;
        w->number = number;
        set->members[number] = w;
        if (os_start(&w->thread, STACK_BYTES, serve, w)) {
            atomic_store(&set->size, number + 1);
            return true;
        }
    }
    free_lines(w);
    count_threads(-1, INT32_MAX);
    set->limit = number;
    return false;
}

/* Returns the number of pieces for a loop, after adding the threads that it repays. */
static ptrdiff_t grow_team(thread_team *t, const shared_loop *loop)
{
    const int64_t wanted = threads_repaid(t, loop);
    if (wanted > 1 && !t->has_asked) {
        t->has_asked = true;
        t->workers = new_workers();
    }
    if (t->workers == NULL)
        return 1;
    ptrdiff_t size = atomic_load(&t->workers->size);
    while (size < wanted && size < t->workers->limit && add_worker(t->workers))
        size++;
    return size < wanted ? size : (ptrdiff_t)wanted;
}

void slicot_lsq_share_loop(thread_team *t, const shared_loop *loop)
{
    const int callers_errno = errno; /* a thread that cannot be had is no error */
    const ptrdiff_t pieces = grow_team(t, loop);
    errno = callers_errno;
    if (pieces < 2) {
        loop->body(loop->job, 0, loop->count);
        return;
    }
    worker_set *const set = t->workers;
    set->loop = loop;
    set->pieces = pieces;
    atomic_store(&set->unfinished, (int)pieces - 1);
    for (ptrdiff_t i = 1; i < pieces; i++) {
        annotate(set->release, &set->members[i]->offer);
        atomic_store(&set->members[i]->offer, OFFERED);
    }
    wake_sleepers(set);
    run_piece(set, 0);
    for (ptrdiff_t i = 1; i < pieces; i++)
        take_offer(set, set->members[i]);
    wait_until(set, &set->unfinished, ZERO);
    annotate(set->acquire, &set->unfinished);
}

void slicot_lsq_end_workers(thread_team *t)
{
    worker_set *const set = t->workers;
    const int size = atomic_load(&set->size);
    for (int i = 1; i < size; i++)
        atomic_store(&set->members[i]->offer, DISMISSED);
    wake_sleepers(set);
    for (int i = 1; i < size; i++)
        os_join(set->members[i]->thread);
    for (int i = 1; i < size; i++)
        free_lines(set->members[i]);
    const int raised = atomic_load(&set->raised);
    count_threads(-size, INT32_MAX);
    os_close(&set->monitor);
    free(set);
    t->workers = NULL;
    os_raise(raised);
}

#endif
