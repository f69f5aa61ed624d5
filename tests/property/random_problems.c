/* Random shapes, ranks, strides, scales and modes. */
#include "support/checks.h"

static void check_tiny(rng *r)
{
    const problem p = random_problem(r, 12, FAMILIES);
    check_every_routine(&p);
}

static void check_medium(rng *r)
{
    const problem p = random_problem(r, one_in(r, 8) ? 150 : 60, FAMILIES);
    check_every_routine(&p);
}

TEST(tiny_problems_are_solved)
{
    for_each_seed(2000, check_tiny);
}

TEST(medium_problems_are_solved)
{
    for_each_seed(300, check_medium);
}

static void check_placement(rng *r)
{
    problem p = random_problem(r, one_in(r, 10) ? 500 : 50, FAMILIES);
    const char mode = is_all_tuned() && one_in(r, 2) ? 'P' : 'N';
    const result first = call_mb02qd(&ours, mode, &p);
    p.slack = random_between(r, 1, 7);
    p.a_padding = random_between(r, 0, 16);
    p.b_padding = random_between(r, 0, 16);
    p.extra_work = random_between(r, 0, 100000);
    const result moved = call_mb02qd(&ours, mode, &p);
    check_same_solution(&first, &moved);
}

TEST(tuned_bits_do_not_depend_on_addresses_strides_or_ldwork)
{
    if (is_all_lapack())
        skip();
    for_each_seed(200, check_placement);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(tiny_problems_are_solved), CASE(medium_problems_are_solved),
        CASE(tuned_bits_do_not_depend_on_addresses_strides_or_ldwork)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
