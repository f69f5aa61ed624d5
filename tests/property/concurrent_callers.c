/* Concurrent callers, from the very first call on, get the results of a lone one. */
#include "support/checks.h"

#include <pthread.h>

enum { THREADS = 4, PROBLEMS = 24 };

static problem problems[PROBLEMS];
static result results[THREADS][PROBLEMS];
static pthread_barrier_t barrier;

static result solve(int k)
{
    return call_mb02qd(&ours, k % 3 == 2 ? 'P' : 'N', &problems[k]);
}

static void *solve_all(void *argument)
{
    result *const mine = argument;
    pthread_barrier_wait(&barrier);
    for (int k = 0; k < PROBLEMS; k++)
        mine[k] = solve(k);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier); /* the results are read meanwhile */
    release_memory();
    return NULL;
}

TEST(threads_do_not_disturb_each_other)
{
    rng r = {1};
    for (int k = 0; k < PROBLEMS; k++)
        problems[k] = random_problem(&r, 60, FAMILIES);
    problems[1] =
        (problem){.a = with_rank(&r, 600, 300, 70), .b = gaussian(&r, 600, 20), .rcond = 1e-10};
    pthread_t threads[THREADS];
    pthread_barrier_init(&barrier, NULL, THREADS + 1);
    for (int t = 0; t < THREADS; t++)
        assert_int_equal(pthread_create(&threads[t], NULL, solve_all, results[t]), 0);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);

    for (int k = 0; k < PROBLEMS; k++) {
        const result alone = solve(k);
        for (int t = 0; t < THREADS; t++)
            check_same_solution(&alone, &results[t][k]);
    }
    pthread_barrier_wait(&barrier);
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    pthread_barrier_destroy(&barrier);
}

static result shared_factors;

static void *solve_from_shared_factors(void *argument)
{
    const problem *const p = argument;
    pthread_barrier_wait(&barrier);
    for (int k = 0; k < PROBLEMS; k++)
        results[p - problems][k] = call_solve_factored(&shared_factors, p, NULL);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    release_memory();
    return NULL;
}

TEST(threads_share_one_set_of_factors)
{
    rng r = {1};
    const result factors =
        call_mb02qd(&ours, 'N', &(problem){.a = with_rank(&r, 150, 120, 70), .rcond = 1e-10});
    shared_factors = read_only_factors(&factors);
    pthread_t threads[THREADS];
    pthread_barrier_init(&barrier, NULL, THREADS + 1);
    for (int t = 0; t < THREADS; t++) {
        problems[t] = (problem){.b = gaussian(&r, 150, 1 + 8 * t)};
        assert_int_equal(pthread_create(&threads[t], NULL, solve_from_shared_factors, &problems[t]),
                         0);
    }
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);

    for (int t = 0; t < THREADS; t++) {
        const result alone = call_solve_factored(&factors, &problems[t], NULL);
        for (int k = 0; k < PROBLEMS; k++)
            check_same_solution(&alone, &results[t][k]);
    }
    pthread_barrier_wait(&barrier);
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    pthread_barrier_destroy(&barrier);
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(threads_do_not_disturb_each_other),
                                       CASE(threads_share_one_set_of_factors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
