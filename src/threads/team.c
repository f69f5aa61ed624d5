#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

#include "threads/team.h"

#include "threads/allowance.h"

#if SLICOT_LSQ_HAS_THREADS

#ifdef _WIN32
#include "threads/windows_threads.h"
#else
#include "threads/posix_threads.h"
#endif

#include <fenv.h>
#include <stdatomic.h>

enum { MAX_THREADS = 256, STACK_BYTES = 512 * 1024 };
/* A thread that waits looks so many times, then yields so many times, then sleeps. */
enum { LOOKS = 2000, YIELDS = 1000 };
enum { NOTHING, OFFERED, DISMISSED };

/* Worker number i is offered piece i of a loop. Whoever is done first may take it instead. */
typedef struct {
    _Alignas(LINE_BYTES) atomic_int offer;
    struct worker_set *set;
    ptrdiff_t number;
    os_thread thread;
    int raised;
    _Alignas(LINE_BYTES) double pack[PACK_WORDS];
} worker;

typedef struct worker_set {
    const shared_loop *loop;
    ptrdiff_t pieces;
    atomic_int unfinished; /* of the pieces from 1 on */
    atomic_int is_done;
    atomic_int sleepers;
    os_monitor monitor;
    os_modes modes;
    int limit; /* on size, and on the threads of all calls together */
    bool cannot_grow;
    atomic_int size;              /* the caller included */
    worker *members[MAX_THREADS]; /* from 1 on */
} worker_set;

static void wait_while_zero(worker_set *set, atomic_int *word)
{
    for (int i = 0; i < LOOKS + YIELDS; i++) {
        if (atomic_load(word) != 0)
            return;
        if (i >= LOOKS)
            os_yield();
    }
    os_lock(&set->monitor);
    atomic_fetch_add(&set->sleepers, 1);
    while (atomic_load(word) == 0)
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

/* me is null for the caller. */
static void run_piece(const worker_set *set, ptrdiff_t piece, worker *me)
{
    pack_buffer pack = set->loop->pack;
    if (me != NULL && pack.data != NULL)
        pack.data = me->pack;
    set->loop->body(set->loop->job, piece_start(set, piece), piece_start(set, piece + 1), pack);
}

static void take_offer(worker_set *set, worker *owner, worker *me)
{
    int offer = OFFERED;
    if (atomic_load(&owner->offer) != OFFERED ||
        !atomic_compare_exchange_strong(&owner->offer, &offer, NOTHING))
        return;
    run_piece(set, owner->number, me);
    if (atomic_fetch_sub(&set->unfinished, 1) == 1) {
        atomic_store(&set->is_done, 1);
        wake_sleepers(set);
    }
}

/* In the caller's rounding and flush-to-zero modes, with its traps left to the caller. */
static os_thread_result OS_THREAD_CALL serve(void *argument)
{
    worker *const me = argument;
    os_adopt_modes(&me->set->modes);
    while (atomic_load(&me->offer) != DISMISSED) {
        take_offer(me->set, me, me);
        for (int i = atomic_load(&me->set->size) - 1; i > 0; i--)
            take_offer(me->set, me->set->members[i], me);
        wait_while_zero(me->set, &me->offer);
    }
    me->raised = fetestexcept(FE_ALL_EXCEPT);
    return 0;
}

/* Null if the caller must work alone. Threads beyond the processors would only take turns. */
static worker_set *new_workers(void)
{
    const ptrdiff_t processors = smaller(os_count_processors(), MAX_THREADS);
    const int limit = processors > 1 ? (int)smaller(processors, slicot_lsq_thread_count()) : 1;
    worker_set *const set = limit > 1 ? malloc(sizeof *set) : NULL;
    if (set == NULL)
        return NULL;
    *set = (worker_set){.limit = limit, .size = 1};
    os_open(&set->monitor);
    os_get_modes(&set->modes);
    slicot_lsq_count_threads(os_process(), 1, INT32_MAX);
    return set;
}

static bool add_worker(worker_set *set)
{
    if (set->cannot_grow || !slicot_lsq_count_threads(os_process(), 1, set->limit))
        return false;
    const int number = atomic_load(&set->size);
    worker *const w = allocate_lines(sizeof *w);
    if (w != NULL) {
        atomic_init(&w->offer, NOTHING);
        w->set = set;
        w->number = number;
        set->members[number] = w;
    }
    if (w != NULL && os_start(&w->thread, STACK_BYTES, serve, w)) {
        atomic_store(&set->size, number + 1);
        return true;
    }
    free_lines(w);
    slicot_lsq_count_threads(os_process(), -1, INT32_MAX);
    set->cannot_grow = true;
    return false;
}

/* Returns the number of pieces for a loop, after adding the threads that it repays. */
static ptrdiff_t grow(thread_team *t, const shared_loop *loop)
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
    const ptrdiff_t pieces = grow(t, loop);
    if (pieces < 2) {
        loop->body(loop->job, 0, loop->count, loop->pack);
        return;
    }
    worker_set *const set = t->workers;
    set->loop = loop;
    set->pieces = pieces;
    atomic_store(&set->unfinished, (int)pieces - 1);
    atomic_store(&set->is_done, 0);
    for (ptrdiff_t i = 1; i < pieces; i++)
        atomic_store(&set->members[i]->offer, OFFERED);
    wake_sleepers(set);
    run_piece(set, 0, NULL);
    for (ptrdiff_t i = 1; i < pieces; i++)
        take_offer(set, set->members[i], NULL);
    wait_while_zero(set, &set->is_done);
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

    int raised = 0;
    for (int i = 1; i < size; i++) {
        raised |= set->members[i]->raised;
        free_lines(set->members[i]);
    }
    slicot_lsq_count_threads(os_process(), -size, INT32_MAX);
    os_close(&set->monitor);
    free(set);
    t->workers = NULL;
    feraiseexcept(raised);
}

#else

void slicot_lsq_share_loop(thread_team *t, const shared_loop *loop)
{
    (void)t;
    loop->body(loop->job, 0, loop->count, loop->pack);
}

void slicot_lsq_end_workers(thread_team *t)
{
    (void)t;
}

#endif
