# The archive's symbols, and the plain ways to link it from C, C++ and Fortran.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC" "$CXX"

nm --extern-only --defined-only "$ARCHIVE" | awk 'NF == 3 && $3 !~ /^slicot_lsq_/ { print $3 }' |
    sort >unprefixed
diff <(printf '%s\n' "${ROUTINES[@]}") unprefixed || fail "a global symbol lacks the prefix"

nm --undefined-only "$ARCHIVE" >imports
for name in dgeqp3_ dlaic1_ dtzrzf_ xerbla_; do
    grep -qw "$name" imports || fail "$name is not called"
done
! grep -v ' w ' imports | grep -E 'printf|puts|write|exit|abort|assert|gfortran|omp_| dl[a-z_]*[^_]$' ||
    fail "the library may print, stop, call the loader, or need another runtime"
for name in $(awk '$1 == "U" && $2 ~ /^[dix][a-z0-9]+_$/ { print toupper($2) }' imports | sort -u); do
    grep '^| Needs from' "$SOURCE/docs/reference.md" | grep -qw "${name%_}" || fail "the manual omits $name"
done
size -A "$ARCHIVE" | awk '$1 ~ /^\.t?(data|bss)/ && $1 !~ /\.rel\.ro/ { sum += $2 } END { exit sum > 32 }' ||
    fail "there is mutable state besides the settings"

for lengths in -UWITH_LENGTHS -DWITH_LENGTHS; do
    "$CC" "$lengths" "$SOURCE/tests/programs/own_prototype.c" "$ARCHIVE" -llapack -lblas -lm -o own
    ./own || fail "a caller with its own prototype ($lengths) gets a wrong result"
done

# Whoever gets one routine gets all four, but a program's own definition stays.
for name in "${ROUTINES[@]}"; do
    echo "void $name(void); void (*volatile used)(void) = $name; int main(void) {}" >one.c
    "$CC" one.c "$ARCHIVE" -llapack -lblas -lm -o one
    is_ours one "${ROUTINES[@]}"
    names_its_release "$name" "$ARCHIVE"
    echo "void $name(void) {}" >own.c
    "$CC" one.c own.c "$ARCHIVE" "${ROUTINES[@]/#/-Wl,-u,}" -llapack -lblas -lm -o one
    is_ours one "${ROUTINES[@]}"
done

cat >version.c <<'END'
#include <slicot_lsq.h>
#if SLICOT_LSQ_VERSION_MAJOR * 10000 + SLICOT_LSQ_VERSION_MINOR * 100 + SLICOT_LSQ_VERSION_PATCH < 10300
#error
#endif
END
"$CC" -Wundef -Werror -I"$SOURCE/include" -c version.c

cat >caller.cpp <<'END'
#include <slicot_lsq.h>
int main()
{
    const int one = 1;
    const double zero = 0.0;
    double a = -2.0, b = 6.0, sval[3], tau, dwork[2];
    int rank = 0, jpvt = 0, info = 1;
    mb03oy(&one, &one, &a, &one, &zero, &zero, &rank, sval, &jpvt, &tau, dwork, &info);
    return info || rank != 1 || slicot_lsq_solve(1, 1, 1, &a, 1, &b, 1, 0.0, 0, 0) || b != -3.0;
}
END
"$CXX" -Wall -Wextra -pedantic -Werror -I"$SOURCE/include" caller.cpp "$ARCHIVE" -llapack -lblas \
    -o caller
./caller || fail "a C++ caller gets a wrong result"

"$CC" -shared -Wl,--whole-archive "$ARCHIVE" -Wl,--no-whole-archive -Wl,-z,text -o libwhole.so ||
    fail "the archive is not position-independent"

# With the module, a right call of each routine compiles, and a wrong one does not.
"$FC" -std=f2008 -Wall -Werror -c "$SOURCE/include/slicot_lsq.f90"
compiles() {
    cat >call.f90 <<END
use slicot_lsq
double precision :: a(2, 2), b(2, 1), y(2), tau(2), sval(3), dwork(9)
integer :: jpvt(2), rank, info
$1
end
END
    "$FC" -fsyntax-only -ffree-line-length-none call.f90 2>/dev/null
}
for call in \
    "call mb02qd('L', 'N', 2, 2, 1, 1d-9, 0d0, a, 2, b, 2, y, jpvt, rank, sval, dwork, 9, info)" \
    "call mb02qy(2, 2, 1, rank, a, 2, jpvt, b, 2, tau, dwork, 9, info)" \
    "call mb03od('Q', 2, 2, a, 2, jpvt, 1d-9, 0d0, tau, rank, sval, dwork, 9, info)" \
    "call mb03oy(2, 2, a, 2, 1d-9, 0d0, rank, sval, jpvt, tau, dwork, info)"; do
    compiles "$call" || fail "refused: $call"
    for wrong in "${call/jpvt/tau}" "${call/info/0}" "${call/dwork, /}" "${call/2, 2/2, 2.0}"; do
        ! compiles "$wrong" || fail "accepted: $wrong"
    done
done

# The optimizer may drop what was stored in an INTENT(OUT) argument.
cat >kept.f90 <<'END'
use slicot_lsq
double precision :: a(2, 2), b(2), y(2), tau(2), sval(3), dwork(9)
integer :: jpvt(2), rank, info
a = 1
b = 2
call fill
call mb02qd('L', 'N', 2, 2, 1, 1d-9, 0d0, a, 2, b, 2, y, jpvt, rank, sval, dwork, -1, info)
call check(0)
call mb03od('Q', 2, 2, a, 2, jpvt, 1d-9, 0d0, tau, rank, sval, dwork, -1, info)
call check(0)
call mb03oy(-2, 2, a, 2, 1d-9, 0d0, rank, sval, jpvt, tau, dwork, info)
call check(-1)
info = slicot_lsq_solve(2, 2, 1, a, 1, b, 2, 1d-9, rank, sval)
call check(-5)
if (slicot_lsq_solve(2, 2, 1, a, 2, b, 2, 1d-9, rank, sval) /= 0) error stop 'no solution'
if (rank /= 1 .or. any(abs(b - 1) > 1d-14) .or. abs(sval(1)**2 - 2) > 1d-14) error stop 'wrong X'
contains
subroutine fill
   rank = 2
   jpvt = 3
   sval = 4
   tau = 5
end subroutine
subroutine check(expected)
   integer, intent(in) :: expected
   if (info /= expected .or. rank /= 2 .or. any(jpvt /= 3)) error stop 'an integer has changed'
   if (any(sval /= 4) .or. any(tau /= 5)) error stop 'a number has changed'
   call fill
end subroutine
end
subroutine xerbla
end
END
"$FC" -O2 kept.f90 slicot_lsq.o "$ARCHIVE" -llapack -lblas -o kept
./kept
! grep -i 'intent(out)' "$SOURCE/include/slicot_lsq.f90" | grep -vE '^!|:: info$' ||
    fail "an output that a query or an error leaves alone is INTENT(OUT)"
