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
    struct crew *crew;
    ptrdiff_t number;
    os_thread thread;
    int raised;
    _Alignas(LINE_BYTES) double pack[PACK_WORDS];
} worker;

typedef struct crew {
    const shared_loop *loop;
    ptrdiff_t pieces;
    atomic_int unfinished; /* of the pieces from 1 on */
    atomic_int is_done;
    atomic_int sleepers;
    os_monitor monitor;
    os_modes modes;
    os_processors processors;
    int limit; /* on size, and on the threads of all calls together */
    bool cannot_grow;
    atomic_int size;              /* the caller included */
    worker *workers[MAX_THREADS]; /* from 1 on */
} crew;

static void wait_while_zero(crew *c, atomic_int *word)
{
    for (int i = 0; i < LOOKS + YIELDS; i++) {
        if (atomic_load(word) != 0)
            return;
        if (i >= LOOKS)
            os_yield();
    }
    os_lock(&c->monitor);
    atomic_fetch_add(&c->sleepers, 1);
    while (atomic_load(word) == 0)
        os_sleep(&c->monitor);
    atomic_fetch_sub(&c->sleepers, 1);
    os_unlock(&c->monitor);
}

static void wake_sleepers(crew *c)
{
    if (atomic_load(&c->sleepers) == 0)
        return;
    os_lock(&c->monitor);
    os_wake_all(&c->monitor);
    os_unlock(&c->monitor);
}

static ptrdiff_t piece_start(const crew *c, ptrdiff_t piece)
{
    const shared_loop *const loop = c->loop;
    if (piece == c->pieces)
        return loop->count;
    const ptrdiff_t even = (ptrdiff_t)((int64_t)loop->count * piece / c->pieces);
    return (even + loop->unit / 2) / loop->unit * loop->unit;
}

/* me is null for the caller. */
static void run_piece(const crew *c, ptrdiff_t piece, worker *me)
{
    pack_buffer pack = c->loop->pack;
    if (me != NULL && pack.data != NULL)
        pack.data = me->pack;
    c->loop->body(c->loop->job, piece_start(c, piece), piece_start(c, piece + 1), pack);
}

static void take_offer(crew *c, worker *owner, worker *me)
{
    int offer = OFFERED;
    if (atomic_load(&owner->offer) != OFFERED ||
        !atomic_compare_exchange_strong(&owner->offer, &offer, NOTHING))
        return;
    run_piece(c, owner->number, me);
    if (atomic_fetch_sub(&c->unfinished, 1) == 1) {
        atomic_store(&c->is_done, 1);
        wake_sleepers(c);
    }
}

/* In the caller's rounding and flush-to-zero modes, with its traps left to the caller. */
static os_thread_result OS_THREAD_CALL serve(void *argument)
{
    worker *const me = argument;
    os_adopt_modes(&me->crew->modes);
    while (atomic_load(&me->offer) != DISMISSED) {
        take_offer(me->crew, me, me);
        for (int i = atomic_load(&me->crew->size) - 1; i > 0; i--)
            take_offer(me->crew, me->crew->workers[i], me);
        wait_while_zero(me->crew, &me->offer);
    }
    me->raised = fetestexcept(FE_ALL_EXCEPT);
    return 0;
}

/* Null if the caller must work alone. Threads beyond the processors would only take turns. */
static crew *new_crew(void)
{
    const int allowed = (int)smaller(slicot_lsq_thread_count(), MAX_THREADS);
    if (allowed < 2)
        return NULL;
    os_processors processors;
    const int limit = (int)smaller(allowed, os_find_processors(&processors));
    crew *const c = limit > 1 ? malloc(sizeof *c) : NULL;
    if (c == NULL)
        return NULL;
    *c = (crew){.processors = processors, .limit = limit, .size = 1};
    os_open(&c->monitor);
    os_get_modes(&c->modes);
    slicot_lsq_count_threads(os_process(), 1, INT32_MAX);
    return c;
}

static bool add_worker(crew *c)
{
    if (c->cannot_grow || !slicot_lsq_count_threads(os_process(), 1, c->limit))
        return false;
    const int number = atomic_load(&c->size);
    worker *const w = allocate_lines(sizeof *w);
    if (w != NULL) {
        atomic_init(&w->offer, NOTHING);
        w->crew = c;
        w->number = number;
        c->workers[number] = w;
    }
    if (w != NULL && os_start(&w->thread, &c->processors, STACK_BYTES, serve, w)) {
        atomic_store(&c->size, number + 1);
        return true;
    }
    free_lines(w);
    slicot_lsq_count_threads(os_process(), -1, INT32_MAX);
    c->cannot_grow = true;
    return false;
}

/* Returns the number of pieces for a loop, after adding the threads that it repays. */
static ptrdiff_t grow(team *t, const shared_loop *loop)
{
    const int64_t wanted = threads_repaid(t, loop);
    if (wanted > 1 && !t->has_asked) {
        t->has_asked = true;
        t->crew = new_crew();
    }
    if (t->crew == NULL)
        return 1;
    ptrdiff_t size = atomic_load(&t->crew->size);
    while (size < wanted && size < t->crew->limit && add_worker(t->crew))
        size++;
    return size < wanted ? size : (ptrdiff_t)wanted;
}

void slicot_lsq_share_loop(team *t, const shared_loop *loop)
{
    const ptrdiff_t pieces = grow(t, loop);
    if (pieces < 2) {
        loop->body(loop->job, 0, loop->count, loop->pack);
        return;
    }
    crew *const c = t->crew;
    c->loop = loop;
    c->pieces = pieces;
    atomic_store(&c->unfinished, (int)pieces - 1);
    atomic_store(&c->is_done, 0);
    for (ptrdiff_t i = 1; i < pieces; i++)
        atomic_store(&c->workers[i]->offer, OFFERED);
    wake_sleepers(c);
    run_piece(c, 0, NULL);
    for (ptrdiff_t i = 1; i < pieces; i++)
        take_offer(c, c->workers[i], NULL);
    wait_while_zero(c, &c->is_done);
}

void slicot_lsq_dismiss_crew(team *t)
{
    crew *const c = t->crew;
    const int size = atomic_load(&c->size);
    for (int i = 1; i < size; i++)
        atomic_store(&c->workers[i]->offer, DISMISSED);
    wake_sleepers(c);
    for (int i = 1; i < size; i++)
        os_join(c->workers[i]->thread);

    int raised = 0;
    for (int i = 1; i < size; i++) {
        raised |= c->workers[i]->raised;
        free_lines(c->workers[i]);
    }
    slicot_lsq_count_threads(os_process(), -size, INT32_MAX);
    os_close(&c->monitor);
    free(c);
    t->crew = NULL;
    feraiseexcept(raised);
}

#else

void slicot_lsq_share_loop(team *t, const shared_loop *loop)
{
    (void)t;
    loop->body(loop->job, 0, loop->count, loop->pack);
}

void slicot_lsq_dismiss_crew(team *t)
{
    (void)t;
}

#endif
