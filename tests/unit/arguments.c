/* Illegal arguments, modes and workspace queries. */
#include "support/checks.h"
#include "support/spies.h"

/* The arguments of all four routines, legal for a 4 by 3 problem until a test spoils one. */
typedef struct {
    char job[8], iniper[8], jobqr[8];
    double rcond, svlmax;
    double a[12], b[8], y[6], tau[3], sval[3], dwork[16];
    integer m, n, nrhs, lda, ldb, ldwork, rank, jpvt[3];
} arguments;

static const arguments legal = {.job = "L",
                                .iniper = "N",
                                .jobqr = "Q",
                                .rcond = 1e-10,
                                .a = {2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2},
                                .b = {1, 0, 0, 0, 0, 0, 0, 1},
                                .y = {1, 2},
                                .m = 4,
                                .n = 3,
                                .nrhs = 2,
                                .lda = 4,
                                .ldb = 4,
                                .ldwork = 13,
                                .rank = 2,
                                .jpvt = {1, 2, 3}};

static const char *const names[] = {"MB02QD", "MB02QY", "MB03OD", "MB03OY"};
typedef enum { QD, QY, OD, OY } routine;

static integer run(const routines *with, routine which, arguments *x)
{
    integer info = 77;
    if (which == QD)
        with->qd(x->job, x->iniper, &x->m, &x->n, &x->nrhs, &x->rcond, &x->svlmax, x->a, &x->lda,
                 x->b, &x->ldb, x->y, x->jpvt, &x->rank, x->sval, x->dwork, &x->ldwork, &info, 1,
                 1);
    else if (which == QY)
        with->qy(&x->m, &x->n, &x->nrhs, &x->rank, x->a, &x->lda, x->jpvt, x->b, &x->ldb, x->tau,
                 x->dwork, &x->ldwork, &info);
    else if (which == OD)
        with->od(x->jobqr, &x->m, &x->n, x->a, &x->lda, x->jpvt, &x->rcond, &x->svlmax, x->tau,
                 &x->rank, x->sval, x->dwork, &x->ldwork, &info, 1);
    else
        with->oy(&x->m, &x->n, x->a, &x->lda, &x->rcond, &x->svlmax, &x->rank, x->sval, x->jpvt,
                 x->tau, x->dwork, &info);
    return info;
}

static void expect_info(routine which, arguments *x, integer info)
{
    const arguments before = *x;
    assert_int_equal(run(&ours, which, x), info);
    const xerbla_record reports = take_xerbla_record();
    assert_int_equal(reports.calls, info != 0);
    if (info != 0) {
        assert_string_equal(reports.routine, names[which]);
        assert_int_equal(reports.position, -info);
        assert_memory_equal(x, &before, sizeof before);
    }
}

/* Legal arguments, but for the given assignments. */
static arguments args;
#define EXPECT(which, info, ...) (args = legal, __VA_ARGS__, expect_info(which, &args, info))

TEST(mb02qd_rejects_each_argument)
{
    EXPECT(QD, -1, args.job[0] = 'X');
    EXPECT(QD, -2, args.iniper[0] = 'L');
    EXPECT(QD, -3, args.m = -1);
    EXPECT(QD, -4, args.n = -1);
    EXPECT(QD, -5, args.nrhs = -1);
    EXPECT(QD, -6, args.rcond = -1e-300);
    EXPECT(QD, -6, args.rcond = 1.0000001);
    EXPECT(QD, -7, args.svlmax = -1.0);
    EXPECT(QD, -9, args.lda = 3);
    EXPECT(QD, -9, args.m = 0, args.lda = 0);
    EXPECT(QD, -11, args.ldb = 3);
    EXPECT(QD, -11, args.m = 2, args.ldb = 2);
    EXPECT(QD, -17, args.ldwork = 12);
    EXPECT(QD, -17, args.ldwork = -2);
    EXPECT(QD, -17, args.nrhs = 8);
    EXPECT(QD, 0, args.rcond = 1.0);
}

TEST(mb02qy_rejects_each_argument)
{
    EXPECT(QY, -1, args.m = -1);
    EXPECT(QY, -2, args.n = -1);
    EXPECT(QY, -3, args.nrhs = -1);
    EXPECT(QY, -4, args.rank = -1);
    EXPECT(QY, -4, args.rank = 4);
    EXPECT(QY, -6, args.lda = 3);
    EXPECT(QY, -9, args.ldb = 3);
    EXPECT(QY, -9, args.nrhs = 0, args.ldb = 0);
    EXPECT(QY, -12, args.ldwork = 2);
    EXPECT(QY, -12, args.nrhs = 14);
    EXPECT(QY, 0, args.nrhs = 0, args.ldb = 1);
    EXPECT(QY, 0, args.ldwork = 3);
    EXPECT(QY, 0, args.rank = 0, args.jpvt[0] = 0);
}

TEST(mb03od_rejects_each_argument)
{
    EXPECT(OD, -1, args.jobqr[0] = 'P');
    EXPECT(OD, -2, args.m = -1);
    EXPECT(OD, -3, args.n = -1);
    EXPECT(OD, -5, args.lda = 3);
    EXPECT(OD, -7, args.rcond = -1.0);
    EXPECT(OD, -8, args.svlmax = -1.0);
    EXPECT(OD, -13, args.ldwork = 9);
    EXPECT(OD, -13, args.jobqr[0] = 'N', args.ldwork = 5);
    EXPECT(OD, -13, args.jobqr[0] = 'N', args.m = 0, args.ldwork = 0);
    EXPECT(OD, 0, args.rcond = 2.0, args.ldwork = 10);
    EXPECT(OD, 0, args.jobqr[0] = 'N', args.ldwork = 6);
}

TEST(mb03oy_rejects_each_argument)
{
    EXPECT(OY, -1, args.m = -1);
    EXPECT(OY, -2, args.n = -1);
    EXPECT(OY, -4, args.lda = 3);
    EXPECT(OY, -5, args.rcond = -1.0);
    EXPECT(OY, -5, args.rcond = 2.0);
    EXPECT(OY, -6, args.svlmax = -1.0);
}

TEST(the_first_illegal_argument_is_reported)
{
    EXPECT(QD, -2, args.iniper[0] = '?', args.n = -1, args.ldwork = 0);
    EXPECT(QD, -9, args.lda = 1, args.ldb = 1, args.ldwork = -1);
    EXPECT(QY, -3, args.nrhs = -1, args.rank = 9, args.lda = 0);
    EXPECT(OD, -5, args.lda = 0, args.rcond = -1.0);
    EXPECT(OY, -2, args.n = -5, args.svlmax = -1.0);
}

TEST(only_the_first_letter_of_a_mode_counts)
{
    arguments upper = legal;
    arguments words = legal;
    upper.job[0] = 'F';
    upper.iniper[0] = 'P';
    strcpy(words.job, "free");
    strcpy(words.iniper, "pivots");
    expect_info(QD, &upper, 0);
    expect_info(QD, &words, 0);
    assert_memory_equal(upper.b, words.b, sizeof upper.b);
    EXPECT(QD, 0, args.job[0] = 'l', args.iniper[0] = 'n');
    EXPECT(OD, 0, args.jobqr[0] = 'q');
    EXPECT(OD, 0, args.jobqr[0] = 'n');
}

TEST(workspace_formulas_do_not_overflow)
{
    /* 3 N + 1 and 2 MN + NRHS wrap around to small or negative numbers. */
    const integer third = (integer)(INTEGER_MAX / 3 * 2 + 2);
    const integer most = (integer)INTEGER_MAX;
    EXPECT(QD, -17, args.n = args.ldb = third);
    EXPECT(QD, -17, args.n = args.ldb = third, args.ldwork = most);
    EXPECT(QD, -17, args.nrhs = most);
    EXPECT(OD, -13, args.n = third);
    EXPECT(OD, -13, args.jobqr[0] = 'N', args.m = args.n = args.lda = most);
}

TEST(a_query_that_no_integer_can_answer_does_not_stop_the_program)
{
    arguments x = legal;
    x.n = x.ldb = (integer)(INTEGER_MAX / 3 * 2 + 2);
    x.ldwork = -1;
    const arguments before = x;
    assert_int_equal(run(&ours, QD, &x), -17);
    assert_int_equal(run(&ours, OD, &x), -13);
    assert_int_equal(take_xerbla_record().calls, 0);
    assert_memory_equal(&x, &before, sizeof x);
}

/* Sets one argument to a value at or past the edge of what the manual allows. */
static void spoil(rng *r, arguments *x)
{
    static const double tolerances[] = {NAN, -NAN, INFINITY, -INFINITY, -0.0, -1e-300, 1.0, 1.5};
    integer *const sizes[] = {&x->m, &x->n, &x->nrhs, &x->lda, &x->ldb, &x->rank};
    char *const modes[] = {x->job, x->iniper, x->jobqr};
    integer *const size = sizes[random_between(r, 0, 5)];
    const double tolerance = tolerances[random_between(r, 0, 7)];
    const ptrdiff_t kind = random_between(r, 0, 7);
    if (kind == 0)
        x->rcond = tolerance;
    else if (kind == 1)
        x->svlmax = tolerance;
    else if (kind == 2)
        modes[random_between(r, 0, 2)][0] = "LFPNQlfpnqX "[random_between(r, 0, 11)];
    else if (kind == 3)
        x->ldwork = (integer)random_between(r, 0, 13);
    else if (kind == 4)
        x->jpvt[random_between(r, 0, 2)] = (integer)random_between(r, 1, 6);
    else
        *size = (integer)random_between(r, -1, larger(*size, -1));
}

static routines slicot;
static long rejections;

static void check_strictness(rng *r)
{
    const routine which = (routine)random_between(r, QD, OY);
    arguments mine = legal;
    for (ptrdiff_t k = random_between(r, 1, 4); k > 0; k--)
        spoil(r, &mine);
    arguments theirs = mine;
    const integer info = run(&ours, which, &mine);
    if (take_xerbla_record().calls == 0)
        return;
    rejections++;
    assert_int_equal(run(&slicot, which, &theirs), info);
    assert_int_equal(take_xerbla_record().calls, 1);
}

TEST(xerbla_is_called_only_where_slicot_calls_it)
{
    if (SLICOT_LSQ_ILP64 || !load_slicot(&slicot))
        skip();
    for_each_seed(20000, check_strictness);
    assert_true(rejections > 0);
}

/* Returns the answer, after checking that nothing else has changed. */
static double query(routine which, arguments x)
{
    x.ldwork = -1;
    arguments after = x;
    expect_info(which, &after, 0);
    x.dwork[0] = after.dwork[0];
    assert_memory_equal(&x, &after, sizeof x);
    assert_true(x.dwork[0] == floor(x.dwork[0]));
    return x.dwork[0];
}

/* The arrays are too small for most of these sizes: a query must not touch them. */
TEST(queries_change_only_dwork_1)
{
    static const integer sizes[] = {0, 1, 2, 6, 9, 200, 70000000};
    enum { SIZES = sizeof sizes / sizeof *sizes };
    for (int k = 0; k < SIZES * SIZES * SIZES; k++) {
        arguments x = legal;
        x.m = sizes[k % SIZES];
        x.n = sizes[k / SIZES % SIZES];
        x.nrhs = sizes[k / SIZES / SIZES];
        x.lda = (integer)larger(1, x.m);
        x.ldb = (integer)larger(x.lda, x.n);
        const ptrdiff_t n = x.n;
        const ptrdiff_t mn = smaller(x.m, n);
        x.rank = (integer)smaller(2, mn);
        assert_in_range(query(QY, x), larger(1, larger(n, x.nrhs)), INTEGER_MAX);
        assert_in_range(query(OD, x), 3 * n + 1, INTEGER_MAX);
        assert_in_range(query(QD, x), larger(mn + 3 * n + 1, 2 * mn + x.nrhs), INTEGER_MAX);
        x.iniper[0] = 'P';
        x.jobqr[0] = 'N';
        assert_in_range(query(OD, x), larger(1, 2 * mn), INTEGER_MAX);
        assert_in_range(query(QD, x), larger(mn + 3 * n + 1, 2 * mn + x.nrhs), INTEGER_MAX);
    }
}

TEST(a_query_gives_enough_for_the_best_blocks)
{
    rng r = {1};
    problem p = {.a = with_rank(&r, 150, 200, 140), .b = gaussian(&r, 150, 40), .rcond = 1e-10};
    arguments x = legal;
    x.iniper[0] = 'P';
    x.m = x.lda = 150;
    x.n = x.ldb = 200;
    x.nrhs = 40;
    const double best = query(QD, x);
    p.extra_work = (ptrdiff_t)best - (150 + 3 * 200 + 1);
    assert_true(p.extra_work > 0);
    const result queried = call_mb02qd(&ours, 'P', &p);
    assert_in_range(queried.best_work, 150 + 3 * 200 + 1, best);
    p.extra_work += 512 * 64L;
    const result ample = call_mb02qd(&ours, 'P', &p);
    check_same_solution(&queried, &ample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(mb02qd_rejects_each_argument),
        CASE(mb02qy_rejects_each_argument),
        CASE(mb03od_rejects_each_argument),
        CASE(mb03oy_rejects_each_argument),
        CASE(the_first_illegal_argument_is_reported),
        CASE(only_the_first_letter_of_a_mode_counts),
        CASE(workspace_formulas_do_not_overflow),
        CASE(a_query_that_no_integer_can_answer_does_not_stop_the_program),
        CASE(xerbla_is_called_only_where_slicot_calls_it),
        CASE(queries_change_only_dwork_1),
        CASE(a_query_gives_enough_for_the_best_blocks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
