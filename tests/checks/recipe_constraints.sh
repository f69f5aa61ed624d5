# The manual's subroutine for constraints holds them at any scale, and stops where they cannot hold.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

cat >fit.f90 <<'END'
program scales
   use slicot_lsq, only: slicot_lsq_solve
   implicit none
   integer, parameter :: m = 200000, n = 4
   double precision, parameter :: sizes(*) = [1d-100, 1d-10, 1d0, 1d5, 1d12, 1d100]
   double precision, allocatable :: a(:, :), b(:), angle(:, :)
   double precision :: c(3, n), d(3), x(n), exact(n, 2), s, t
   integer :: i, j, p
   external :: dgglse

   allocate (a(m, n), angle(m, n))
   call random_seed(size=p)
   call random_seed(put=[(i, i=1, p)])
   call random_number(a)
   call random_number(angle)
   a = sqrt(-2*log(1 - a))*cos(8*atan(1d0)*angle)
   b = matmul(a, [0.5d0, 0.4d0, 0.4d0, 0.2d0])
   c = transpose(reshape([1, 1, 1, 1, 1, -2, 0, 0, 2, -1, 1, 1], [n, 3])) ! the third is the others' sum
   d = [1, 0, 1 + command_argument_count()]
   exact = reshape([(by_lapack(a, b, c(:p, :), d(:p)), p=1, 2)], shape(exact))

   do i = 1, size(sizes)
      do p = 1, 3
         j = 1 + mod(i + p, size(sizes))
         s = sizes(i)
         t = sqrt(sizes(j)) ! and each constraint in units of its own
         call fit(s*a, s*b, spread([(t**j, j=1, p)], 2, n)*c(:p, :), [(t**j, j=1, p)]*d(:p), x)
         if (.not. all(abs(matmul(c(:p, :), x) - d(:p)) < 1d-14)) error stop 'a constraint fails'
         if (.not. all(abs(x - exact(:, min(p, 2))) < 1d-12)) error stop 'x is not the best fit'
      end do
   end do
contains
   function by_lapack(a, b, c, d) result(x)
      double precision, intent(in) :: a(:, :), b(:), c(:, :), d(:)
      double precision :: x(n)
      double precision, allocatable :: work(:)
      integer :: info
      allocate (work(2*m))
      call dgglse(m, n, size(d), (a), m, (c), size(d), (b), (d), x, work, size(work), info)
      if (info /= 0) error stop 'DGGLSE failed'
   end function by_lapack
END
doc_block docs/recipes.md#constraints-by-heavy-rows fortran 1 | sed '1,/^contains/d; $d' >>fit.f90
echo 'end program' >>fit.f90
"$FC" -O1 -fcheck=bounds "$SOURCE/include/slicot_lsq.f90" fit.f90 "$ARCHIVE" -llapack -lblas -o fit

./fit
! ./fit contradictory 2>message && grep 'C x is not d' message || fail "a contradiction is accepted"
