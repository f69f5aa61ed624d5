# A parent project's fast math does not reach the library, and by hand it does not compile.
source "$SOURCE/tests/support/script.sh"
needs_commands ninja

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
enum { M = 1500, N = 20 };
static double a[N][M], b[M];
/* The rows' sizes span more than a square can hold. */
static int solve_with(double corner, double rcond)
{
    for (int i = 0; i < M; i++)
        for (int j = 0; j < N; j++)
            b[i] = (j > 0 ? b[i] : 0) + (a[j][i] = (i < 1 ? 1e-100 : 1e-170) * sin(1 + i * (j + 1.0)));
    a[N - 1][M - 1] += corner;
    return slicot_lsq_solve(M, N, 1, a[0], M, b, M, rcond, 0, 0);
}
int main(void)
{
    volatile double least = DBL_MIN;
    return solve_with(NAN, 0) != SLICOT_LSQ_NOT_FINITE ||
           solve_with(INFINITY, 0) != SLICOT_LSQ_NOT_FINITE || solve_with(0, NAN) != -8 ||
           solve_with(0, 0) != 0 || !(fabs(b[N - 1] - 1) < 1e-12) || least / 2 == 0;
}
END

# To save time, only the first build has the vector kernels.
build_project parent static -DLIBRARY="$SOURCE" -DFLAGS='-ffast-math;-O1' -DCMAKE_BUILD_TYPE=None
build_project parent shared -DLIBRARY="$SOURCE" -DCMAKE_C_FLAGS=-Ofast -DBUILD_SHARED_LIBS=ON \
    -DSLICOT_LSQ_KERNELS=generic
quietly cmake -S "$SOURCE" -B multi -G 'Ninja Multi-Config' -DCMAKE_C_FLAGS_RELEASE=-Ofast \
    -DBUILD_SHARED_LIBS=ON -DBUILD_TESTING=OFF -DSLICOT_LSQ_KERNELS=generic
quietly cmake --build multi --config Release
for library in static/library/libslicot_lsq.a "$WORK"/{shared/library,multi/Release}/libslicot_lsq.so; do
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
