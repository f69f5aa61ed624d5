# A parent project's fast math does not reach the library, and by hand it does not compile.
source "$SOURCE/tests/support/script.sh"

mkdir parent
cat >parent/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(app C)
add_compile_options(${FLAGS})
add_link_options(${FLAGS})
add_subdirectory(${LIBRARY} library)
END
cat >caller.c <<'END'
#include <float.h>
#include <math.h>
#include <slicot_lsq.h>
int main(void)
{
    double a[] = {1, NAN}, infinite[] = {1, INFINITY}, good[] = {1, 1}, b[] = {1, 1};
    volatile double least = DBL_MIN;
    return slicot_lsq_solve(2, 1, 1, a, 2, b, 2, 0, 0, 0) != SLICOT_LSQ_NOT_FINITE ||
           slicot_lsq_solve(2, 1, 1, infinite, 2, b, 2, 0, 0, 0) != SLICOT_LSQ_NOT_FINITE ||
           slicot_lsq_solve(2, 1, 1, good, 2, b, 2, NAN, 0, 0) != -8 || least / 2 == 0;
}
END

# The largest files hold none of the tests for NaN, and are spared the optimization.
echo '[[ $* != *kernels/avx* ]] || set -- "$@" -O0; exec "$@"' >hasty
export CMAKE_C_COMPILER_LAUNCHER="bash;$WORK/hasty"
build_project parent static -DLIBRARY="$SOURCE" -DFLAGS='-ffast-math;-O1' -DCMAKE_BUILD_TYPE=None
build_project parent shared -DLIBRARY="$SOURCE" -DCMAKE_C_FLAGS=-Ofast -DBUILD_SHARED_LIBS=ON
for library in static/library/libslicot_lsq.a "$WORK/shared/library/libslicot_lsq.so"; do
    "$CC" -I"$SOURCE/include" caller.c "$library" -Wl,-rpath,"${library%/*}" -llapack -lblas -lm \
        -o caller
    ./caller || fail "$library does not keep IEEE arithmetic"
done

for flag in -ffast-math -Ofast -ffinite-math-only; do
    for file in "$SOURCE"/src/*/*.c; do
        ! "$CC" -E "$flag" -I"$SOURCE/include" -I"$SOURCE/src" "$file" >/dev/null 2>errors &&
            grep -q 'needs IEEE arithmetic' errors || fail "$file compiles with $flag"
    done
done
