/* No output and no floating-point flag depends on the number of threads, on the addresses of the
 * arrays, or on LDA and LDB. */
#include "support/checks.h"
#include "support/thread_spies.h"
#include "support/users_matrices.h"
#include "tuning.h"

#include <fenv.h>
#include <float.h>
#include <stdio.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* Enough for a matrix to be shared from its first large loop on. */
enum { WORDS = 2300000 };

typedef struct {
    result out;
    int flags;
} outcome;

/* Which NaN an operation yields depends on the order of its operands. */
static void make_nans_alike(matrix a)
{
    for (ptrdiff_t j = 0; j < a.cols; j++)
        for (ptrdiff_t i = 0; i < a.rows; i++)
            if (isnan(*entry(a, i, j)))
                *entry(a, i, j) = NAN;
}

/* mode is INIPER, or Y for MB03OY. */
static outcome run_on(int threads, char mode, const problem *p)
{
    watch_threads(threads);
    feclearexcept(FE_ALL_EXCEPT);
    const result out = mode == 'Y' ? call_mb03oy(&ours, p) : call_mb02qd(&ours, mode, p);
    const int flags = fetestexcept(FE_ALL_EXCEPT);
    make_nans_alike(out.b);
    return (outcome){out, flags};
}

/* Each run of eight layouts puts A, and B, at every offset in a cache line. From run to run, LDA
 * and LDB are whole lines, or skew words more, in all four ways. */
enum { LINE_WORDS = 8, LAYOUTS = 4 * LINE_WORDS };

static ptrdiff_t padding_for(ptrdiff_t rows, ptrdiff_t past_a_line)
{
    return (LINE_WORDS - rows % LINE_WORDS + past_a_line) % LINE_WORDS;
}

static problem in_layout(problem p, ptrdiff_t layout, ptrdiff_t skew)
{
    p.slack = layout % LINE_WORDS;
    p.a_padding = padding_for(p.a.rows, layout / LINE_WORDS % 2 == 0 ? 0 : skew);
    p.b_padding = padding_for(larger(p.a.rows, p.a.cols), layout < LAYOUTS / 2 ? 0 : skew);
    return p;
}

static void check_same_outcome(const outcome *x, const outcome *y)
{
    check_same_solution(&x->out, &y->out);
    assert_int_equal(x->flags, y->flags);
}

/* Under an emulator or a sanitizer, at a low effort, the problems take the counts in turn. */
static outcome check_counts(char mode, const problem *p)
{
    enum { COUNTS = 3 };
    static const int counts[COUNTS] = {2, 3, 16};
    static int turn = 0;
    static ptrdiff_t layout = 0;
    turn = (turn + 1) % COUNTS;
    const outcome alone = run_on(1, mode, p);
    assert_int_equal(workers.started, 0);
    for (int k = 0; k < COUNTS; k++) {
        if (effort() < 0.25 && k != turn)
            continue;
        layout = (layout + 11) % LAYOUTS;
        const problem moved = in_layout(*p, layout, 1 + layout % (LINE_WORDS - 1));
        const outcome shared = run_on(counts[k], mode, &moved);
        assert_in_range(workers.started, smaller(counts[k] - 1, 3), counts[k] - 1);
        check_same_outcome(&alone, &shared);
    }
    return alone;
}

/* Columns from rank on repeat earlier ones, so every pivot is taken on an exact tie. */
static problem with_ties(rng *r, ptrdiff_t rows, ptrdiff_t rank, ptrdiff_t nrhs)
{
    const matrix a = new_matrix(rows, WORDS / rows);
    fill_gaussian(r, block(a, 0, 0, rows, rank));
    for (ptrdiff_t j = rank; j < a.cols; j++)
        copy_matrix(block(a, 0, j % rank, rows, 1), block(a, 0, j, rows, 1));
    return (problem){.a = a, .b = gaussian(r, rows, nrhs), .rcond = 1e-10, .a_padding = 3};
}

static void check_shape(rng *r)
{
    static const ptrdiff_t rows[] = {150, 1300, 9000, 20000};
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
        if (!is_sampled())
            continue;
        const ptrdiff_t m = rows[k] + random_between(r, 0, 99);
        const ptrdiff_t rank = random_between(r, 45, 90);
        const problem p = with_ties(r, m, rank, one_in(r, 2) ? 1 : random_between(r, 16, 70));
        const result solved = check_counts(k == 1 ? 'Y' : 'N', &p).out;
        assert_int_equal(solved.rank, rank);
        release_memory();
    }
}

TEST(wide_square_and_tall_problems_with_ties)
{
    for_each_seed(1, check_shape);
}

static void check_users_matrix(rng *r)
{
    static const char *const kinds[] = {"splines", "weighted_rows", "lagged", "sparse", "offset"};
    const ptrdiff_t cols = random_between(r, 130, 200);
    const matrix a = new_matrix(WORDS / cols, cols);
    users_kind(kinds[random_between(r, 0, 4)])->fill(r, a);
    integer *const initial = allocate(cols, sizeof(integer));
    for (ptrdiff_t j = 0; j < cols; j++)
        initial[j] = one_in(r, 3);
    const problem p = {.a = a, .b = gaussian(r, a.rows, 2), .rcond = 1e-10, .initial = initial};
    check_counts(is_all_tuned() ? 'P' : 'N', &p);
}

TEST(users_matrices_with_initial_columns)
{
    for_each_seed(2, check_users_matrix);
}

typedef enum { DENSE, ENDS_IN_ZEROS, TIED, DEFICIENT, NEARLY_DEPENDENT, TALL_KINDS } tall_kind;

/* A tied column is the first with other signs. Near dependence wears out the norms. */
static void shape_column(rng *r, tall_kind kind, matrix a, ptrdiff_t j)
{
    const double *const earlier = entry(a, 0, kind == TIED ? 0 : random_between(r, 0, j - 1));
    double *const x = entry(a, 0, j);
    if (kind == ENDS_IN_ZEROS) {
        const ptrdiff_t end =
            one_in(r, 3) ? a.rows - random_between(r, 1, 20) : random_between(r, 1, a.rows);
        set_zero(x + end, a.rows - end);
    }
    for (ptrdiff_t i = 0; i < a.rows && kind == TIED; i++)
        x[i] = copysign(earlier[i], x[i]);
    for (ptrdiff_t i = 0; i < a.rows && kind >= DEFICIENT; i++)
        x[i] = earlier[i] + (kind == DEFICIENT ? 0.0 : 1e-6 * x[i]);
}

static problem tall_problem(rng *r, tall_kind kind, ptrdiff_t rows, ptrdiff_t cols, char mode)
{
    const matrix a = gaussian(r, rows, cols);
    for (ptrdiff_t j = kind >= DEFICIENT ? random_between(r, 1, cols - 1) : 1; j < cols; j++)
        shape_column(r, kind, a, j);
    if (kind == ENDS_IN_ZEROS && one_in(r, 2)) {
        const ptrdiff_t end = random_between(r, rows / 2, rows - 1);
        set_zero(a.data + end, rows - end);
    }
    integer *const initial = mode == 'P' ? allocate(cols, sizeof *initial) : NULL;
    for (ptrdiff_t j = 0; j < cols && initial != NULL; j++)
        initial[j] = one_in(r, 3);
    const ptrdiff_t nrhs = random_between(r, 1, rows < 10000 && one_in(r, 4) ? 20 : 3);
    return (problem){.a = a, .b = gaussian(r, rows, nrhs), .rcond = 1e-10, .initial = initial};
}

static void check_long_columns(rng *r)
{
    static const ptrdiff_t widths[] = {2, 7, 12, 16, 5, 17, 40, 24};
    for (size_t k = 0; k < sizeof widths / sizeof *widths; k++) {
        if (!is_sampled())
            continue;
        const ptrdiff_t rows = WORDS / widths[k] + random_between(r, 0, 99);
        const char mode = k % 2 == 1 && is_all_tuned() ? 'P' : 'N';
        const problem p = tall_problem(r, (tall_kind)(k % TALL_KINDS), rows, widths[k], mode);
        check_counts(mode, &p);
        release_memory();
    }
}

TEST(long_columns_shared_by_slabs)
{
    for_each_seed(1, check_long_columns);
}

/* The rows of a reflector are too few for slabs, so that threads take its columns instead. */
TEST(long_columns_with_short_stretches_of_entries)
{
    enum { COLS = 17, STRETCH = 3000 };
    rng r = {1};
    const problem p = {.a = new_matrix(WORDS / COLS, COLS), .b = gaussian(&r, WORDS / COLS, 1)};
    for (ptrdiff_t j = 0; j < COLS; j++)
        fill_gaussian(&r, block(p.a, p.a.rows - STRETCH - 100 * j, j, STRETCH, 1));
    assert_int_equal(check_counts('N', &p).out.rank, COLS);
}

static long compared_calls;
static long shared_calls;

/* With a step of 1 in every layout, and with an odd one at every offset. */
static void check_layouts(rng *r, ptrdiff_t rows, ptrdiff_t cols, ptrdiff_t step)
{
    const char mode = one_in(r, 3) && is_all_tuned() ? 'P' : 'N';
    const problem p =
        tall_problem(r, (tall_kind)random_between(r, 0, TALL_KINDS - 1), rows, cols, mode);
    const ptrdiff_t skew = random_between(r, 1, LINE_WORDS - 1);
    const ptrdiff_t first = random_between(r, 0, LAYOUTS - 1);
    const outcome alone = run_on(1, mode, &p);
    for (ptrdiff_t k = 0; k < (step == 1 ? LAYOUTS : LINE_WORDS); k++) {
        const problem moved = in_layout(p, (first + k * step) % LAYOUTS, skew);
        const outcome other = run_on(k % 4 == 0 ? (int)random_between(r, 2, 5) : 1, mode, &moved);
        check_same_outcome(&alone, &other);
        compared_calls++;
        shared_calls += workers.started > 0;
    }
}

static void search_layouts(long count, void (*check)(rng *r))
{
    compared_calls = shared_calls = 0;
    for_each_seed(count, check);
    printf("the same bits in %ld calls, %ld of them on several threads\n", compared_calls,
           shared_calls);
}

static void check_few_columns(rng *r)
{
    const ptrdiff_t rows =
        random_between(r, TUNED(250, 21), one_in(r, 4) ? TUNED(12000, 3000) : 1200);
    check_layouts(r, rows, random_between(r, 2, 16), 1);
}

TEST(few_columns_at_every_address)
{
    search_layouts(TUNED(60, 20), check_few_columns);
}

static void check_more_columns(rng *r)
{
    const ptrdiff_t rows = random_between(r, TUNED(5001, 300), TUNED(8000, 900));
    check_layouts(r, rows, random_between(r, 17, one_in(r, 3) ? TUNED(200, 80) : 50), 5);
}

TEST(more_columns_at_every_address)
{
    search_layouts(12, check_more_columns);
}

/* When rounding down, 0 - 0 is -0 and so is 0 + -0: even the idle lanes of a vector show in a sum
 * of zeros. Columns with few entries have many such sums. */
static void check_signs_of_zeros(rng *r)
{
    const ptrdiff_t rows = random_between(r, 400, 900);
    const problem p = {.a = new_matrix(rows, random_between(r, 2, 6)), .b = new_matrix(rows, 1)};
    for (ptrdiff_t j = 0; j < p.a.cols; j++) {
        const double zero = one_in(r, 2) ? 0.0 : -0.0;
        for (ptrdiff_t i = 0; i < rows; i++)
            *entry(p.a, i, j) = one_in(r, rows / 2) ? random_normal(r) : zero;
    }
    outcome outcomes[LAYOUTS / 2];
    fesetround(FE_DOWNWARD);
    for (ptrdiff_t k = 0; k < LAYOUTS / 2; k++) {
        const problem moved = in_layout(p, k, 3);
        outcomes[k] = run_on(1, 'N', &moved);
    }
    fesetround(FE_TONEAREST);
    for (ptrdiff_t k = 1; k < LAYOUTS / 2; k++)
        check_same_outcome(outcomes, outcomes + k);
}

TEST(and_zeros_keep_their_signs_when_rounding_down)
{
    for_each_seed(300, check_signs_of_zeros);
}

static void set_modes(bool are_unusual)
{
    fesetround(are_unusual ? FE_UPWARD : FE_TONEAREST);
#if defined(__x86_64__)
    _MM_SET_FLUSH_ZERO_MODE(are_unusual ? _MM_FLUSH_ZERO_ON : _MM_FLUSH_ZERO_OFF);
#elif defined(__aarch64__)
    const uint64_t flush_to_zero = 1U << 24;
    uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0"
                     :
                     : "r"(are_unusual ? control | flush_to_zero : control & ~flush_to_zero));
#endif
}

/* Only the last columns of B, which a worker is offered, underflow or are invalid. */
TEST(workers_follow_the_callers_modes_and_report_their_flags)
{
    rng r = {1};
    const problem p = with_ties(&r, 2500, 48, 400);
    const matrix last = trailing(p.b, 0, p.b.cols - 1);
    const outcome ordinary = run_on(2, 'N', &p);
    assert_int_equal(ordinary.flags, FE_INEXACT);

    copy_matrix(times(last, 4 * DBL_MIN), last);
    *entry(p.b, p.b.rows - 1, p.b.cols - 2) = INFINITY;
    set_modes(true);
    const outcome unusual = check_counts('N', &p);
    set_modes(false);
    assert_true((unusual.flags & FE_UNDERFLOW) != 0 && (unusual.flags & FE_INVALID) != 0);
    assert_true(distance(unusual.out.a, ordinary.out.a) > 0);
}

TEST(threads_that_cannot_be_created_change_nothing)
{
    rng r = {1};
    const problem p = with_ties(&r, 2500, 48, 1);
    const result alone = run_on(1, 'N', &p).out;
    for (int allowed = 0; allowed <= 2; allowed += 2) {
        watch_threads(16);
        workers.allowed = allowed;
        const result shared = call_mb02qd(&ours, 'N', &p);
        assert_int_equal(workers.started, allowed);
        check_same_solution(&alone, &shared);
    }
}

TEST(small_problems_start_no_thread)
{
    static const ptrdiff_t shapes[][3] = {{64, 64, 64}, {300, 300, 1}, {20000, 4, 1}, {4, 9000, 1}};
    rng r = {1};
    watch_threads(16);
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        const problem p = {.a = gaussian(&r, shapes[k][0], shapes[k][1]),
                           .b = gaussian(&r, shapes[k][0], shapes[k][2])};
        FOR_EACH_MODE (mode)
            assert_int_equal(call_mb02qd(&ours, *mode, &p).info, 0);
    }
    assert_int_equal(workers.started, 0);
}

TEST(the_callers_count_comes_before_the_environments)
{
    static char variable[] = "SLICOT_LSQ_NUM_THREADS=12";
    assert_int_equal(putenv(variable), 0);
    slicot_lsq_set_threads(7);
    assert_int_equal(slicot_lsq_threads(), 7);
    slicot_lsq_set_threads(0);
    assert_int_equal(slicot_lsq_threads(), 12);
}

TEST(a_process_kept_to_one_processor_starts_no_thread)
{
    rng r = {5};
    const problem p = with_ties(&r, 20000, 40, 1);
    run_on(2, 'N', &p);
    assert_true(workers.started > 0);
    watch_threads(2);
    keep_to_one_processor();
    assert_int_equal(call_mb02qd(&ours, 'N', &p).rank, 40);
    assert_int_equal(workers.started, 0);
}

static void check_random_problem(rng *r)
{
    const problem p = random_problem(r, 130, FAMILIES);
    const char mode = one_in(r, 2) ? 'P' : 'N';
    const outcome alone = run_on(1, mode, &p);
    const ptrdiff_t layout = random_between(r, 0, LAYOUTS - 1);
    const problem moved = in_layout(p, layout, random_between(r, 1, LINE_WORDS - 1));
    const outcome shared = run_on((int)random_between(r, 2, 5), mode, &moved);
    check_same_outcome(&alone, &shared);
    compared_calls++;
    shared_calls += workers.started > 0;
}

TEST(random_problems_of_every_family)
{
    search_layouts(300, check_random_problem);
    assert_true(shared_calls > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(wide_square_and_tall_problems_with_ties),
        CASE(users_matrices_with_initial_columns),
        CASE(long_columns_shared_by_slabs),
        CASE(long_columns_with_short_stretches_of_entries),
        CASE(few_columns_at_every_address),
        CASE(more_columns_at_every_address),
        CASE(and_zeros_keep_their_signs_when_rounding_down),
        CASE(workers_follow_the_callers_modes_and_report_their_flags),
        CASE(threads_that_cannot_be_created_change_nothing),
        CASE(small_problems_start_no_thread),
        CASE(the_callers_count_comes_before_the_environments),
        CASE(a_process_kept_to_one_processor_starts_no_thread)};
    const struct CMUnitTest when_shrunk[] = {CASE(random_problems_of_every_family),
                                             CASE(few_columns_at_every_address),
                                             CASE(more_columns_at_every_address)};
    return TUNED(false, true) ? cmocka_run_group_tests(when_shrunk, NULL, NULL)
                              : cmocka_run_group_tests(tests, NULL, NULL);
}
