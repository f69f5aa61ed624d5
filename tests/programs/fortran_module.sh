# The module's strings are C's, with no padding or null, and its solve from factors works.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
"$FC" -c "$SOURCE/include/slicot_lsq.f90"

cat >strings.f90 <<'END'
use slicot_lsq
integer :: status
print '(2a)', slicot_lsq_version(), '|', slicot_lsq_kernel(), '|', slicot_lsq_engine(), '|'
do status = -12, 4
   print '(2a)', slicot_lsq_status_message(status), '|'
end do
end
END
cat >strings.c <<'END'
#include <slicot_lsq.h>
#include <stdio.h>
int main(void)
{
    printf("%s|\n%s|\n%s|\n", slicot_lsq_version(), slicot_lsq_kernel(), slicot_lsq_engine());
    for (int status = -12; status <= 4; status++)
        printf("%s|\n", slicot_lsq_status_message(status));
}
END
"$FC" strings.f90 slicot_lsq.o "$ARCHIVE" -llapack -lblas -o in_fortran
"$CC" -I"$SOURCE/include" strings.c "$ARCHIVE" -llapack -lblas -lm -o in_c
./in_fortran >output
./in_c | diff - output || fail "the strings differ from C's"
[[ $(head -n 1 output) == "$(project_version)|" ]] || fail "the version is $(head -n 1 output)"

# A is all ones, so each entry of X is half the mean of B, and the residual is B less its mean.
cat >factored.f90 <<'END'
use slicot_lsq
double precision :: a(3, 2) = 1, b(3, 2), y(1), sval(3), dwork(9), residuals(2) = -1
double precision, parameter :: given(3, 2) = reshape([1, 2, 3, 4, 4, 4], [3, 2])
double precision, parameter :: x(2, 2) = reshape([1, 1, 2, 2], [2, 2])
integer :: jpvt(2), rank, info
call mb02qd('L', 'N', 3, 2, 0, 1d-9, 0d0, a, 3, b, 3, y, jpvt, rank, sval, dwork, 9, info)
if (info /= 0 .or. rank /= 1) error stop 'no factors'
b = given
if (slicot_lsq_solve_factored(3, 2, 2, a, 3, jpvt, rank, dwork, b, 3) /= 0) error stop 'no solution'
if (.not. all(abs(b(:2, :) - x) < 1d-14)) error stop 'wrong X'
b = given
if (slicot_lsq_solve_factored(3, 2, 2, a, 3, jpvt, rank, dwork, b, 3, residuals) /= 0) error stop 'no residuals'
if (.not. all(abs(b(:2, :) - x) < 1d-14)) error stop 'wrong X beside residuals'
if (.not. all(abs(residuals - [sqrt(2d0), 0d0]) < 1d-14)) error stop 'wrong residuals'
if (slicot_lsq_solve_factored(3, 2, 2, a, 3, jpvt, rank, dwork, b, 2) /= -10) error stop 'wrong status'
end
END
"$FC" -O2 factored.f90 slicot_lsq.o "$ARCHIVE" -llapack -lblas -o factored
./factored
