/* A caller that declares mb02qd_ itself, with the hidden lengths if WITH_LENGTHS is defined. */
#include <math.h>
#include <stddef.h>

#ifdef WITH_LENGTHS
#define LENGTH_TYPES , size_t, size_t
#define LENGTHS , 1, 1
#else
#define LENGTH_TYPES
#define LENGTHS
#endif

void mb02qd_(const char *, const char *, const int *, const int *, const int *, const double *,
             const double *, double *, const int *, double *, const int *, const double *, int *,
             int *, double *, double *, const int *, int *LENGTH_TYPES);

int main(void)
{
    const int one = 1;
    const int two = 2;
    const int ldwork = 8;
    const double zero = 0.0;
    double a[] = {3, 4};
    double b[] = {25, 0};
    double sval[3];
    double dwork[8];
    int jpvt[2];
    int rank = 0;
    int info = 1;
    mb02qd_("L", "N", &one, &two, &one, &zero, &zero, a, &one, b, &two, NULL, jpvt, &rank, sval,
            dwork, &ldwork, &info LENGTHS);
    return info == 0 && rank == 1 && fabs(b[0] - 3) + fabs(b[1] - 4) < 1e-14 ? 0 : 1;
}
