/* What a control loop relies on: no heap, a bounded stack and no floating-point traps. */
#include "support/checks.h"
#include "support/spies.h"
#include "tuning.h"

#include <fenv.h>
#include <pthread.h>

enum { SMALL = 64, STACK_LIMIT = 64 * 1024, STACK_BYTES = 2048 * 1024, PAINT = 0xa5 };

/* Factors, and then solves again from the factors. */
static int solve_twice(char iniper, const problem *p)
{
    const result factors = call_mb02qd(&ours, iniper, p);
    const result again = call_solve_factored(&factors, p, allocate(p->b.cols, sizeof(double)));
    return factors.raised | again.raised | (int)again.info;
}

static int call_everything(const problem *p)
{
    const result factored = call_mb03od(&ours, 'Q', p);
    const matrix b = new_matrix(larger(p->a.rows, p->a.cols), p->b.cols);
    copy_matrix(p->b, b);
    const int status = slicot_lsq_solve((integer)p->a.rows, (integer)p->a.cols, (integer)b.cols,
                                        duplicate(p->a).data, (integer)larger(1, p->a.rows), b.data,
                                        (integer)b.stride, p->rcond, NULL, NULL);
    return status | factored.raised | call_mb02qy(&ours, &factored, p).raised |
           call_mb03oy(&ours, p).raised | solve_twice('N', p) | solve_twice('P', p);
}

TEST(small_problems_use_no_heap)
{
    static const ptrdiff_t sizes[] = {1, 15, 16, 31, 33, 49, 57, SMALL};
    rng r = {1};
    slicot_lsq_set_threads(16);
    heap = (heap_record){0};
    for (ptrdiff_t n = 1; n <= SMALL; n++) {
        for (ptrdiff_t rank = 1; rank <= n; rank++) {
            if (!is_sampled())
                continue;
            const ptrdiff_t m = one_in(&r, 2) ? SMALL : random_between(&r, rank, SMALL);
            const ptrdiff_t nrhs = one_in(&r, 2) ? SMALL : sizes[random_between(&r, 0, 7)];
            integer initial[SMALL] = {0};
            for (ptrdiff_t j = random_between(&r, -rank, rank); j > 0; j--)
                initial[j - 1] = 1;
            const problem p = {.a = with_rank(&r, m, n, rank),
                               .b = gaussian(&r, m, nrhs),
                               .rcond = 1e-10,
                               .initial = initial};
            const result factors = call_mb02qd(&ours, 'N', &p);
            assert_int_equal(factors.rank, rank);
            assert_int_equal(call_solve_factored(&factors, &p, NULL).info, 0);
            assert_int_equal(call_mb02qd(&ours, 'P', &p).rank, rank);
            if (rank == n || one_in(&r, 8))
                assert_int_equal(call_everything(&p), 0);
            release_memory();
        }
    }
    assert_int_equal(heap.requests, 0);
}

typedef struct {
    const problem *problem;
    int (*calls)(const problem *p);
    const unsigned char *top; /* of the stack, where the calls start */
} stack_probe;

static void *probe_stack(void *argument)
{
    stack_probe *const probe = argument;
    probe->top = __builtin_frame_address(0);
    probe->calls(probe->problem);
    release_memory();
    return NULL;
}

/* The depth includes the frames of LAPACK, of the dynamic linker and of this harness. */
static ptrdiff_t stack_depth(const problem *p, int (*calls)(const problem *p))
{
    unsigned char *const stack = memset(allocate_guarded(STACK_BYTES, 1), PAINT, STACK_BYTES);
    stack_probe probe = {p, calls, NULL};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, STACK_BYTES), 0);
    assert_int_equal(pthread_create(&thread, &attributes, probe_stack, &probe), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);

    const unsigned char *deepest = stack;
    while (*deepest == PAINT)
        deepest++;
    return probe.top - deepest;
}

TEST(no_call_needs_more_than_64_kib_of_stack)
{
    static const ptrdiff_t shapes[][4] = {
        {4, 3, 2, 2},        {SMALL, SMALL, 40, SMALL}, {SMALL, SMALL, SMALL, 1},
        {220, 200, 150, 20}, {500, 400, 300, 40},       {400, 500, 350, 600}};
    rng r = {1};
    slicot_lsq_set_threads(2);
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        const problem p = {.a = with_rank(&r, shapes[k][0], shapes[k][1], shapes[k][2]),
                           .b = gaussian(&r, shapes[k][0], shapes[k][3]),
                           .rcond = 1e-10,
                           .extra_work = 50000};
        assert_in_range(stack_depth(&p, call_everything), 1, STACK_LIMIT);
    }
}

static result finished_factors;

static int call_tuned_routines(const problem *p)
{
    if (is_all_tuned())
        return call_everything(p);
    if (is_all_lapack())
        return call_solve_factored(&finished_factors, p, allocate(p->b.cols, sizeof(double)))
            .raised;
    return call_mb03oy(&ours, p).raised | solve_twice('N', p);
}

TEST(small_problems_use_little_stack)
{
    static const ptrdiff_t limits[][2] = {{8, 6000}, {16, 12000}, {32, 24000}};
    rng r = {1};
    for (int k = 0; k < 30; k++) {
        const ptrdiff_t order = limits[k % 3][0];
        const ptrdiff_t m = k < 6 ? order : random_between(&r, 1, order);
        const ptrdiff_t n = k < 15 ? order : random_between(&r, 1, order);
        const ptrdiff_t rank = k < 3 ? order : random_between(&r, 1, smaller(m, n));
        const problem p = {.a = with_rank(&r, m, n, rank),
                           .b = gaussian(&r, m, one_in(&r, 2) ? 1 : (order == 8 ? 4 : 15)),
                           .rcond = 1e-10};
        finished_factors = call_mb02qd(&ours, 'N', &p);
        call_tuned_routines(&p); /* the dynamic linker binds LAPACK's symbols now */
        assert_in_range(stack_depth(&p, call_tuned_routines), 1, limits[k % 3][1]);
        release_memory();
    }
}

static void check_no_traps(rng *r)
{
    problem p = random_problem(r, one_in(r, 40) ? 500 : 40, ORDINARY_FAMILIES);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const int raised = call_everything(&p);
    fedisableexcept(FE_ALL_EXCEPT);
    assert_int_equal(raised, 0);
}

TEST(ordinary_data_trips_no_trap)
{
    for_each_seed(600, check_no_traps);
}

static void check_no_flags(rng *r)
{
    const problem p = random_problem(r, 40, FAMILIES);
    const result factors = call_mb02qd(&ours, 'N', &p);
    assert_int_equal(call_solve_factored(&factors, &p, allocate(p.b.cols, sizeof(double))).raised,
                     0);
    if (!is_all_lapack())
        assert_int_equal(call_mb03oy(&ours, &p).raised | factors.raised, 0);
    if (is_all_tuned())
        assert_int_equal(call_mb03od(&ours, 'Q', &p).raised, 0);
}

TEST(nor_do_extreme_scales_on_the_tuned_engine)
{
    for_each_seed(600, check_no_flags);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(no_call_needs_more_than_64_kib_of_stack), CASE(small_problems_use_no_heap),
        CASE(small_problems_use_little_stack), CASE(ordinary_data_trips_no_trap),
        CASE(nor_do_extreme_scales_on_the_tuned_engine)};
    if (TUNED(false, true))
        cmocka_set_skip_filter("small_problems_*"); /* those are a matter of the sizes */
    return cmocka_run_group_tests(tests, NULL, NULL);
}
