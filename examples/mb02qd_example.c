/* Solves the problem on standard input with MB02QD. docs/examples.md gives the data layout. */
#include "list_input.h"

#include <slicot_lsq.h>

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

#define INTEGER_MAX (SLICOT_LSQ_ILP64 ? INT64_MAX : INT32_MAX)

typedef struct {
    slicot_lsq_int m, n, nrhs, lda, ldb, ldwork;
    double rcond, svlmax;
    char job, iniper;
    double *a, *b, *y, *dwork;
    slicot_lsq_int *jpvt;
} problem;

static slicot_lsq_int larger(slicot_lsq_int x, slicot_lsq_int y)
{
    return x > y ? x : y;
}

static void read_heading(list_input *in, problem *p)
{
    p->m = (slicot_lsq_int)read_integer(in, "M", 0, INTEGER_MAX);
    p->n = (slicot_lsq_int)read_integer(in, "N", 0, INTEGER_MAX);
    p->nrhs = (slicot_lsq_int)read_integer(in, "NRHS", 0, INTEGER_MAX);
    p->rcond = read_real(in, "RCOND");
    if (!(p->rcond >= 0.0 && p->rcond <= 1.0))
        reject_item(in, "RCOND", "is not between 0 and 1");
    p->svlmax = read_real(in, "SVLMAX");
    if (!(p->svlmax >= 0.0))
        reject_item(in, "SVLMAX", "is not 0 or more");
    p->job = read_letter(in, "JOB", "LF");
    p->iniper = read_letter(in, "INIPER", "PN");
    end_read(in, "INIPER");
    p->lda = larger(1, p->m);
    p->ldb = larger(p->lda, p->n);
}

/* Where memory is overcommitted, calloc alone would accept sizes that can never be filled. */
static double machine_bytes(void)
{
#ifdef _SC_PHYS_PAGES
    const double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    if (bytes > 0.0)
        return bytes;
#endif
    return (double)PTRDIFF_MAX;
}

/* Sizes are counted in floating point, where they cannot overflow. */
static void allocate_arrays(const list_input *in, problem *p)
{
    const double n = (double)p->n;
    const double nrhs = (double)p->nrhs;
    const double mn = fmin((double)p->m, n);
    const double a_words = (double)p->lda * n;
    const double b_words = (double)p->ldb * nrhs;
    const double y_words = p->job == 'F' ? n * nrhs : 0.0;
    const double work_words = fmax(mn + 3.0 * n + 1.0, 2.0 * mn + nrhs);
    const double words = a_words + b_words + y_words + work_words + n;
    const double bytes = words * (double)sizeof(double);

    const bool is_countable = work_words <= (double)INTEGER_MAX;
    p->a = is_countable && bytes <= machine_bytes() ? calloc((size_t)words, sizeof(double)) : NULL;
    if (p->a == NULL) {
        fprintf(stderr, "line %ld: M, N and NRHS need %.3g GB, more than %s\n", in->item_line,
                bytes / 1e9, is_countable ? "the memory there is" : "LDWORK can count");
        exit(EXIT_FAILURE);
    }
    p->b = p->a + (ptrdiff_t)a_words;
    p->y = p->b + (ptrdiff_t)b_words;
    p->dwork = p->y + (ptrdiff_t)y_words;
    p->ldwork = (slicot_lsq_int)work_words;
    p->jpvt = (slicot_lsq_int *)(p->dwork + p->ldwork);
}

static void read_by_rows(list_input *in, const char *name, double *x, ptrdiff_t rows,
                         ptrdiff_t cols, ptrdiff_t stride)
{
    char label[64];
    for (ptrdiff_t k = 0; k < rows * cols; k++) {
        snprintf(label, sizeof label, "%s(%td,%td)", name, k / cols + 1, k % cols + 1);
        x[k / cols + k % cols * stride] = read_real(in, label);
    }
    end_read(in, name);
}

static void read_arrays(list_input *in, const problem *p)
{
    read_by_rows(in, "A", p->a, p->m, p->n, p->lda);
    read_by_rows(in, "B", p->b, p->m, p->nrhs, p->ldb);
    if (p->job == 'F')
        read_by_rows(in, "Y", p->y, (ptrdiff_t)p->n * p->nrhs, 1, 1);
    for (ptrdiff_t j = 0; j < p->n && p->iniper == 'P'; j++)
        p->jpvt[j] = read_integer(in, "JPVT", -INTEGER_MAX, INTEGER_MAX) != 0;
    end_read(in, "JPVT");
    end_input(in);
}

/* Whether F8.4 would overflow, or leave under two digits of an entry that is not rounding noise. */
static bool needs_exponents(const double *x, ptrdiff_t rows, ptrdiff_t cols, ptrdiff_t stride)
{
    for (ptrdiff_t j = 0; j < cols; j++) {
        const double *const column = x + j * stride;
        double largest = 0.0;
        for (ptrdiff_t i = 0; i < rows; i++)
            largest = fmax(largest, fabs(column[i]));
        for (ptrdiff_t i = 0; i < rows; i++)
            if (column[i] >= 999.9999 || column[i] <= -99.9999 ||
                (fabs(column[i]) < 1e-3 && fabs(column[i]) > 1e-13 * largest))
                return true;
    }
    return false;
}

/* As (1X,ES12.4E3), which C's two-digit exponent would not match. */
static void print_with_exponent(double x)
{
    char text[32];
    snprintf(text, sizeof text, "%.4E", x);
    const char *const letter = strchr(text, 'E');
    if (letter == NULL)
        printf(" %12s", text);
    else
        printf(" %7.*sE%+04ld", (int)(letter - text), text, strtol(letter + 1, NULL, 10));
}

/* Twenty numbers a line. */
static void print_row(const double *x, ptrdiff_t count, ptrdiff_t stride, bool with_exponents)
{
    for (ptrdiff_t j = 0; j < count; j++) {
        if (j > 0 && j % 20 == 0)
            printf("\n");
        if (with_exponents)
            print_with_exponent(x[j * stride]);
        else
            printf(" %8.4f", x[j * stride]);
    }
    printf("\n");
}

int main(void)
{
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY); /* text mode would damage UTF-16 */
#endif
    list_input in = open_list_input(stdin);
    problem p;
    read_heading(&in, &p);
    allocate_arrays(&in, &p);
    read_arrays(&in, &p);

    slicot_lsq_int rank = 0;
    slicot_lsq_int info = 0;
    double sval[3];
    mb02qd(&p.job, &p.iniper, &p.m, &p.n, &p.nrhs, &p.rcond, &p.svlmax, p.a, &p.lda, p.b, &p.ldb,
           p.y, p.jpvt, &rank, sval, p.dwork, &p.ldwork, &info);

    printf(" MB02QD EXAMPLE PROGRAM RESULTS\n\n");
    if (info != 0) { /* the other arguments have been checked */
        printf(" INFO on exit from MB02QD =%2d\n", (int)info);
        fprintf(stderr, "%s\n", slicot_lsq_status_message(SLICOT_LSQ_NOT_FINITE));
    } else {
        printf(" The effective rank of A =%2lld\n", (long long)rank);
        printf(" Estimates of the singular values SVAL = \n");
        print_row(sval, 3, 1, needs_exponents(sval, 3, 1, 3));
        printf(" The least squares solution is\n");
        const bool with_exponents = needs_exponents(p.b, p.n, p.nrhs, p.ldb);
        for (ptrdiff_t i = 0; i < p.n; i++)
            print_row(p.b + i, p.nrhs, p.ldb, with_exponents);
    }
    free(p.a);
    return info == 0 && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
