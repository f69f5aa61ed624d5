/* Calls SLICOT's larger routines on degenerate data, a seeded case at a time, and prints a line for
 * each call that returns: SEED ROUTINE INFO ORDER... Orders that the data do not determine are
 * left out. Each case has a process of its own, since SLICOT may stop, crash or loop. */
#include "callers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* LAPACK's stops the program, and OpenBLAS's returns. */
void xerbla_(void)
{
    _exit(EXIT_FAILURE);
}

static void fill(double *x, int rows, int cols)
{
    const int kind = below(8); /* zero, constant, sparse or dense */
    for (int j = 0; j < cols && kind > 0; j++)
        for (int i = 0; i < rows; i++)
            x[i + j * LD] = kind == 1 ? 1 : kind < 5 && below(3) > 0 ? 0 : below(5) - 2;
}

static model random_model(void)
{
    model s = {.n = 1 + below(6), .m = 1 + below(3), .p = 1 + below(3), .tol = 1e-9};
    fill(s.a, s.n, s.n);
    fill(s.b, s.n, s.m);
    fill(s.c, s.p, s.n);
    fill(s.d, s.p, s.m);
    fill(s.e, s.n, s.n);
    /* The states from here on are uncontrollable, or those before it unobservable. */
    const int split = below(2 * s.n);
    const bool hides_inputs = below(2) == 0;
    for (int i = split; i < s.n; i++)
        for (int j = 0; j < LD; j++) {
            s.a[i + j * LD] = j < split ? 0 : s.a[i + j * LD];
            s.b[i + j * LD] = hides_inputs ? 0 : s.b[i + j * LD];
            s.c[i - split + j * LD] = !hides_inputs && j < split ? 0 : s.c[i - split + j * LD];
        }
    const int kind = below(4);
    s.is_clear = kind < 2;
    s.tol = s.is_clear || below(2) == 0 ? s.tol : 0.0;
    double *const spoiled[] = {s.a + below(s.n) + below(s.n) * (size_t)LD, s.b + below(s.n), s.c,
                               s.d, s.e};
    if (kind == 3)
        *spoiled[below(5)] = hostile_value();
    return s;
}

static void report(const char *routine, const model *s, int info, bool is_clear, int first,
                   int second)
{
    (void)s;
    printf("%d %s %d", seed, routine, info);
    if (is_clear && info == 0)
        printf(" %d %d", first, second);
    printf("\n");
    fflush(stdout);
}

static void run_case(void)
{
    static void (*const callers[])(model) = {normal_rank,      controllability_and_poles, zeros,
                                             descriptor_zeros, minimal_realization,       staircase,
                                             descriptor_form};
    enum { CALLERS = sizeof callers / sizeof *callers };
    start_case();
    const model with_nan = {2, 1, 1, {1, 2, [LD] = 3, NAN}, {1, 1}, {1}, {1}, {1}, 0.0, false};
    if (seed % (CALLERS + 1) == CALLERS)
        identification(seed == CALLERS, true, 0.0);
    else
        callers[seed % (CALLERS + 1)](seed < CALLERS ? with_nan : random_model());
}

int main(int count, char **words)
{
    const long cases = count > 1 ? strtol(words[1], NULL, 10) : 1;
    for (seed = 0; seed < cases; seed++) {
        const pid_t child = fork();
        if (child == 0) {
            setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {.tv_usec = 50000}}, NULL);
            run_case();
            _exit(EXIT_SUCCESS);
        }
        if (child < 0 || waitpid(child, NULL, 0) < 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
