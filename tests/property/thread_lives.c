/* What the library's threads cost a program, and what they leave alone. */
#include "support/checks.h"
#include "support/spies.h"
#include "support/thread_spies.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static problem large;
static result alone;

static void set_up(void)
{
    rng r = {1};
    large = (problem){.a = gaussian(&r, 26000, 72), .b = gaussian(&r, 26000, 1), .rcond = 1e-10};
    watch_threads(1);
    alone = call_mb02qd(&ours, 'N', &large);
}

static bool solves_as_alone(void)
{
    const result shared = call_mb02qd(&ours, 'N', &large);
    return shared.info == 0 && distance(shared.b, alone.b) == 0;
}

TEST(workers_end_with_the_call_take_no_signals_and_need_under_1_mb)
{
    set_up();
    const size_t bytes_alone = heap.peak_bytes;
    watch_threads(5);
    assert_true(solves_as_alone());
    assert_int_equal(workers.started, 4);
    assert_int_equal(workers.unjoined, 0);
    assert_int_equal(workers.open_to_signals, 0);
    assert_at_most(heap.peak_bytes - bytes_alone + workers.stack_bytes, 4e6);
    assert_int_equal(heap.live_bytes, 0);

    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    assert_false(sigismember(&mask, SIGINT));
}

TEST(errno_is_left_alone_even_if_a_thread_is_refused)
{
    set_up();
    for (int allowed = 0; allowed <= 2; allowed++) {
        watch_threads(3);
        workers.allowed = allowed;
        errno = EDOM;
        assert_true(solves_as_alone());
        assert_int_equal(errno, EDOM);
        assert_int_equal(workers.started, allowed);
        assert_int_equal(workers.allowed, allowed < 2 ? -1 : 0); /* one refusal is enough */
    }
}

TEST(a_call_without_memory_for_threads_finishes)
{
    set_up();
    watch_threads(3);
    for (long request = 1; request <= 4; request++) {
        heap = (heap_record){.fail_from = request, .fail_to = request};
        assert_at_most(distance(call_mb02qd(&ours, 'N', &large).x, alone.x), 1e-12);
        assert_int_equal(heap.live_bytes, 0);
    }
    assert_int_equal(workers.unjoined, 0);
}

static void *call_from_thread(void *is_right)
{
    *(bool *)is_right = solves_as_alone();
    release_memory();
    return NULL;
}

TEST(callers_share_one_budget)
{
    enum { CALLERS = 6, BUDGET = 4 };
    set_up();
    watch_threads(BUDGET);
    pthread_t callers[CALLERS];
    bool is_right[CALLERS];
    for (int i = 0; i < CALLERS; i++)
        assert_int_equal(start_caller(&callers[i], NULL, call_from_thread, &is_right[i]), 0);
    for (int i = 0; i < CALLERS; i++) {
        join_caller(callers[i], NULL);
        assert_true(is_right[i]);
    }
    assert_in_range(workers.most_unjoined, 0, BUDGET - 1);

    watch_threads(BUDGET);
    assert_true(solves_as_alone());
    assert_int_equal(workers.started, BUDGET - 1);
}

static pthread_barrier_t barrier;

static void wait_for_the_fork(void)
{
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
}

/* The fork comes while another thread is in a call, and holds the whole budget. */
TEST(a_forked_child_gets_threads_of_its_own)
{
    set_up();
    watch_threads(2);
    workers.on_start = wait_for_the_fork;
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_t caller;
    bool is_right = false;
    assert_int_equal(start_caller(&caller, NULL, call_from_thread, &is_right), 0);
    pthread_barrier_wait(&barrier);
    const pid_t child = fork();
    if (child == 0) {
        watch_threads(2);
        _exit(solves_as_alone() && workers.started == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    pthread_barrier_wait(&barrier);
    join_caller(caller, NULL);
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(is_right);
}

static void cancel_this_thread(void)
{
    pthread_cancel(pthread_self());
}

TEST(a_cancelled_caller_first_ends_its_workers)
{
    set_up();
    watch_threads(3);
    workers.on_start = cancel_this_thread;
    pthread_t caller;
    bool is_right = false;
    assert_int_equal(start_caller(&caller, NULL, call_from_thread, &is_right), 0);
    join_caller(caller, NULL);
    assert_true(is_right);
    assert_int_equal(workers.unjoined, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(workers_end_with_the_call_take_no_signals_and_need_under_1_mb),
        CASE(errno_is_left_alone_even_if_a_thread_is_refused),
        CASE(a_call_without_memory_for_threads_finishes),
        CASE(callers_share_one_budget),
        CASE(a_cancelled_caller_first_ends_its_workers),
        CASE(a_forked_child_gets_threads_of_its_own)};
#ifdef __SANITIZE_THREAD__
    cmocka_set_skip_filter("a_forked_child*"); /* it allows a child no threads */
#endif
    return cmocka_run_group_tests(tests, NULL, NULL);
}
