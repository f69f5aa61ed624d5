/* Leading dimensions that put entries more than 2^31 words apart. The gaps are never touched, so
 * they take address space but no memory. */
#include "support/checks.h"

TEST(offsets_past_2_to_the_31_work)
{
    static const ptrdiff_t shapes[][4] = {{6, 5, 3, 4}, {40, 90, 35, 20}, {700, 330, 100, 20}};
    const ptrdiff_t span = (ptrdiff_t)5 << 29;
    rng r = {1};
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        problem p = {.a = with_rank(&r, shapes[k][0], shapes[k][1], shapes[k][2]),
                     .b = gaussian(&r, shapes[k][0], shapes[k][3]),
                     .rcond = 1e-10};
        const result compact = call_mb02qd(&ours, 'N', &p);
        p.a_padding = span / (p.a.cols - 1);
        p.b_padding = span / (p.b.cols - 1);
        const result spread = call_mb02qd(&ours, 'N', &p);
        check_same_solution(&compact, &spread);
        const result with_lapack = call_mb02qd(&ours, 'P', &p);
        check_solution(&p, 'P', &with_lapack);
        release_memory();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(offsets_past_2_to_the_31_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
