# A build has the kernels that it names, and the sizes that the manual gives.
source "$SOURCE/tests/support/script.sh"
[[ $(uname -m) == x86_64 && $("$CC" --version) == *'Free Software Foundation'* ]] ||
    skip "the figures are for gcc on x86-64"

cat >caller.c <<'END'
#include <math.h>
#include <slicot_lsq.h>
#include <stdio.h>
int main(void)
{
    enum { N = 20 };
    double a[N * N], sval[3], tau[N], dwork[3 * N], rcond = 1e-12, svlmax = 0;
    int n = N, rank, jpvt[N], info, is_dirty = 0;
    for (int i = 0; i < N * N; i++)
        a[i] = sin(i * i);
    const char *const kernel = slicot_lsq_kernel();
    mb03oy(&n, &n, a, &n, &rcond, &svlmax, &rank, sval, jpvt, tau, dwork, &info);
    if (kernel[0] == 'a') { /* the upper halves of the vector registers must be zero */
        long long upper[16][2];
        __asm__ volatile(".irp r,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n"
                         "vextractf128 $1, %%ymm\\r, 16 * \\r(%0)\n.endr" : : "r"(upper) : "memory");
        for (int r = 0; r < 16; r++)
            is_dirty |= upper[r][0] != 0 || upper[r][1] != 0;
    }
    printf("%s, rank %d%s\n", kernel, rank, is_dirty ? ", dirty" : "");
}
END

# prints EXPECTED ARCHIVE: on the reference BLAS, which does not clear the registers for us.
prints() {
    "$CC" -I"$SOURCE/include" caller.c "$2" "$("$CC" -print-file-name=lapack/liblapack.a)" \
        "$("$CC" -print-file-name=blas/libblas.a)" -l:libgfortran.so.5 -lm -o caller
    local output
    output=$(GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-AVX512F,-AVX_Fast_Unaligned_Load ./caller)
    [[ $output == "$1" ]] || fail "with $2 it prints '$output', not '$1'"
}

# has_code_under BYTES ARCHIVE: the limit is for a plain gcc 12. Another release, or one that hardens
# the code as some distributions' do, may take a tenth more.
has_code_under() {
    local most=$1
    if [[ $("$CC" -dumpversion) != 12* || $(nm --undefined-only "$2" 2>&1) == *__stack_chk_fail* ]]; then
        most=$((most + most / 10))
    fi
    size --totals "$2" | awk -v most="$most" 'END { print $1 " bytes"; exit $1 > most }' ||
        fail "$2 has more than $most bytes of code"
}

needs_libraries lapack/liblapack.a blas/libblas.a
if grep -qx 'CMAKE_BUILD_TYPE:STRING=Release' "$BUILD/CMakeCache.txt" &&
    grep -qx 'CMAKE_C_FLAGS:STRING=' "$BUILD/CMakeCache.txt"; then
    has_code_under 260000 "$ARCHIVE"
fi

build_project "$SOURCE" portable -DBUILD_TESTING=OFF -DSLICOT_LSQ_KERNELS=generic
prints 'generic, rank 20' portable/libslicot_lsq.a
has_code_under 135000 portable/libslicot_lsq.a

build_project "$SOURCE" small -DBUILD_TESTING=OFF -DSLICOT_LSQ_KERNELS=avx2 -DCMAKE_BUILD_TYPE=MinSizeRel
! nm small/libslicot_lsq.a 2>/dev/null | grep avx512_kernels || fail "a kernel was not left out"
kernel=generic
! grep -qw avx2 /proc/cpuinfo || kernel=avx2
prints "$kernel, rank 20" small/libslicot_lsq.a

! cmake -S "$SOURCE" -B wrong -DSLICOT_LSQ_KERNELS=sse &>/dev/null || fail "CMake takes a wrong name"
! "$CC" -E -DSLICOT_LSQ_KERNELS=sse -I"$SOURCE/src" "$SOURCE/src/kernels/avx2.c" &>/dev/null ||
    fail "the macro takes a wrong name"
