# The number of threads is the caller's, else the environment's, else the BLAS's, else 1.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
needs_libraries lapack/liblapack.a blas/libblas.a
reference=("$("$CC" -print-file-name=lapack/liblapack.a)" "$("$CC" -print-file-name=blas/libblas.a)")

cat >caller.f90 <<'END'
use slicot_lsq
integer :: counts(4)
counts(1) = slicot_lsq_threads()
call slicot_lsq_set_threads(7)
counts(2) = slicot_lsq_threads()
call slicot_lsq_set_threads(0)
counts(3) = slicot_lsq_threads()
call limit_blas()
counts(4) = slicot_lsq_threads()
print '(*(i0, :, 1x))', counts
end
END
cat >blas.c <<'END'
static int count = 5;
int GETTER(void) { return count; }
void limit_blas_(void) { count = 2; }
END
"$FC" -c "$SOURCE/include/slicot_lsq.f90" caller.f90

# link GETTER [ARCHIVE]: with a BLAS that tells its number of threads through that function.
link() {
    "$CC" -shared -fPIC -DGETTER="$1" blas.c -o libmock.so
    "$FC" caller.o slicot_lsq.o "${2:-$ARCHIVE}" "$WORK/libmock.so" "${reference[@]}" -o caller
}

# prints EXPECTED [VALUE]
prints() {
    local output
    output=$(env -u SLICOT_LSQ_NUM_THREADS ${2+"SLICOT_LSQ_NUM_THREADS=$2"} ./caller)
    [[ $output == "$1" ]] || fail "with '${2-}' the counts are $output, not $1"
}

link unknown_to_us
prints '1 7 1 1'
for getter in {openblas,flexiblas,lbt,bli_thread}_get_num_threads MKL_Get_Max_Threads; do
    link $getter
    prints '5 7 5 2'
done
# The BLAS behind a forwarding library may run on the program's OpenMP, which we do not ask.
echo 'int omp_in_parallel(void) { __builtin_trap(); }' >>blas.c
link flexiblas_get_num_threads
prints '1 7 1 1'
echo 'int MKL_Get_Max_Threads(void) { return count; }' >>blas.c # FlexiBLAS has this name too
link flexiblas_get_num_threads
prints '1 7 1 1'
sed -i '$d' blas.c
link openblas_get_num_threads
prints '1 7 1 1' 1
prints '12 7 12 12' ' 12 '
prints '2147483647 7 2147483647 2147483647' 99999999999999999999
for ignored in '' 0 -3 many 3x 2.5 '3 4'; do
    prints '5 7 5 2' "$ignored"
done

# OpenBLAS itself, where it is the BLAS that this run loads.
"$FC" caller.o slicot_lsq.o "$ARCHIVE" "$WORK/libmock.so" -llapack -lblas -o caller
if ldd caller | grep -q libopenblas && (($(nproc) > 1)); then
    "$CC" -shared -fPIC -DGETTER=unknown_to_us blas.c -o libmock.so
    OPENBLAS_NUM_THREADS=1 prints '1 7 1 1'
    OPENBLAS_NUM_THREADS=2 prints '2 7 2 2'
fi

build_variant single -DSLICOT_LSQ_THREADS=OFF
! nm --undefined-only single/libslicot_lsq.a | grep pthread || fail "threads are not off"
link openblas_get_num_threads single/libslicot_lsq.a
prints '1 1 1 1' 4
cat >large.c <<'END'
#include <math.h>
#include <slicot_lsq.h>
enum { M = 40000, N = 12 };
static double a[N][M], b[M];
int main(void)
{
    for (int j = 0; j < N; j++)
        for (int i = 0; i < M; i++)
            b[i] += a[j][i] = sin((j + 1.0) * i);
    return slicot_lsq_solve(M, N, 1, a[0], M, b, M, 1e-10, 0, 0) || fabs(b[N - 1] - 1) > 1e-10;
}
END
"$CC" -I"$SOURCE/include" large.c single/libslicot_lsq.a -llapack -lblas -lm -o large
./large || fail "without threads a large problem is not solved"
