/* Finds the order of a plant by fitting an ARX model that is too large,
 *     y(t) = a(1) y(t-1) + ... + a(n) y(t-n) + b(1) u(t-1) + ... + b(n) u(t-n).
 * The n delayed inputs are independent, but of the delayed outputs only as many as the plant has
 * states. So the regressor matrix has rank n + the true order. */
#include <slicot_lsq.h>

#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 200, GUESSED_ORDER = 6, ROWS = SAMPLES - GUESSED_ORDER };

/* A second-order plant under a pseudo-random binary input. The output is measured with an error of
 * up to 1e-6. */
static void run_experiment(double u[SAMPLES], double y[SAMPLES])
{
    uint32_t state = 1;
    double last = 0.0;
    double before_last = 0.0;
    for (int t = 0; t < SAMPLES; t++) {
        state = state * 1664525U + 1013904223U;
        u[t] = state >> 31 ? 1.0 : -1.0;
        const double now = t < 2 ? 0.0 : 1.5 * last - 0.7 * before_last + u[t - 1] + 0.5 * u[t - 2];
        y[t] = now + 1e-6 * ((double)(state >> 8 & 0xffff) / 0x8000 - 1.0);
        before_last = last;
        last = now;
    }
}

/* Returns the rank, with a(1..order) and b(1..order) at the start of theta. */
static int fit(const double *u, const double *y, int order, double theta[ROWS], double sval[3])
{
    double regressors[2 * GUESSED_ORDER][ROWS];
    for (int row = 0; row < ROWS; row++) {
        const int t = row + GUESSED_ORDER;
        theta[row] = y[t];
        for (int lag = 1; lag <= order; lag++) {
            regressors[lag - 1][row] = y[t - lag];
            regressors[order + lag - 1][row] = u[t - lag];
        }
    }
    const double rcond = 1e-5; /* above the relative error of the data */
    const slicot_lsq_int columns = 2 * (slicot_lsq_int)order;
    slicot_lsq_int rank = 0;
    const int status = slicot_lsq_solve(ROWS, columns, 1, (double *)regressors, ROWS, theta, ROWS,
                                        rcond, &rank, sval);
    if (status != SLICOT_LSQ_SUCCESS) {
        fprintf(stderr, "%s\n", slicot_lsq_status_message(status));
        exit(EXIT_FAILURE);
    }
    return (int)rank;
}

int main(void)
{
    double u[SAMPLES];
    double y[SAMPLES];
    double theta[ROWS];
    double sval[3];
    run_experiment(u, y);

    const int rank = fit(u, y, GUESSED_ORDER, theta, sval);
    const int order = rank - GUESSED_ORDER;
    printf("A model of order %d has rank %d, so the plant has order %d.\n", GUESSED_ORDER, rank,
           order);
    printf("The gap in the singular values there is %s.\n",
           sval[1] > 1e3 * sval[2] ? "clear" : "unclear");

    fit(u, y, order, theta, sval);
    for (int lag = 1; lag <= order; lag++)
        printf("a(%d) = %7.4f   b(%d) = %7.4f\n", lag, theta[lag - 1], lag, theta[order + lag - 1]);
    return EXIT_SUCCESS;
}
