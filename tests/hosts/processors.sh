# The kernel follows what the processor and the system can run, whoever made the processor.
source "$SOURCE/tests/support/script.sh"
[[ $(uname -m) == x86_64 ]] || skip "the emulated processors are of x86-64"
needs_commands qemu-x86_64
needs_libraries lapack/liblapack.a blas/libblas.a
unset SLICOT_LSQ_KERNEL

cat >solve.c <<'END'
#include <math.h>
#include <slicot_lsq.h>
#include <stdio.h>
enum { N = 70 };
int main(void)
{
    static double a[N * N], b[N];
    for (int i = 0; i < N * N; i++)
        b[i % N] += a[i] = sin(1.0 * i * i);
    const int status = slicot_lsq_solve(N, N, 1, a, N, b, N, 0, 0, 0);
    printf("%s %d %.6f\n", slicot_lsq_kernel(), status, b[N - 1]);
}
END
"$CC" -I"$SOURCE/include" solve.c "$ARCHIVE" "$("$CC" -print-file-name=lapack/liblapack.a)" \
    "$("$CC" -print-file-name=blas/libblas.a)" -l:libgfortran.so.5 -lm -o solve
! nm "$ARCHIVE" | grep __cpu_model || fail "the choice needs the compiler's runtime"

while read -r processor kernel; do
    output=$(qemu-x86_64 -cpu "$processor" ./solve 2>/dev/null)
    [[ $output == "$kernel 0 1.000000" ]] || fail "$processor gives: $output"
done <<'END'
Haswell avx2
Dhyana avx2
Haswell,vendor=CentaurHauls avx2
Haswell,-xsave generic
Haswell,-fma generic
SandyBridge generic
Nehalem generic
END
