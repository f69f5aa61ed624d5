! Runs the manual's recipes on data in real units. The references are the SVD of A with unit columns,
! and DGGLSE. An answer may be off by a modest multiple of the roundoff times the condition number.
program recipes
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   implicit none
   interface
      integer(c_int) function factor(m, n, a, rcond, norms, jpvt, dwork, rank) bind(c)
         import :: c_double, c_int
         integer(c_int), value :: m, n
         real(c_double), value :: rcond
         real(c_double) :: a(*), norms(*), dwork(*)
         integer(c_int) :: jpvt(*), rank
      end function factor
      integer(c_int) function tick(m, n, a, norms, jpvt, dwork, rank, b) bind(c)
         import :: c_double, c_int
         integer(c_int), value :: m, n, rank
         real(c_double) :: a(*), norms(*), dwork(*), b(*)
         integer(c_int) :: jpvt(*)
      end function tick
   end interface

   ! A / norms = U diag(values) V', cut to the rank.
   type svd
      double precision, allocatable :: norms(:), u(:, :), values(:), v(:, :)
      double precision :: allowance
   end type svd

   double precision, parameter :: rcond = 1d-10
   ! Rows, columns and independent columns.
   integer, parameter :: shapes(*) = [4, 3, 3, 4, 3, 2, 2000, 12, 12, 400, 150, 90, 50000, 8, 6, 9, 1, 1, &
                                      30, 30, 30, 30, 30, 20, 8, 40, 40, 20, 40, 6, 1, 5, 5]
   double precision, allocatable :: a(:, :), b(:)
   type(svd) :: exact
   integer :: m, n, true_rank, rank, info, k

   call random_seed(size=n)
   call random_seed(put=[(k, k=1, n)])
   do k = 1, size(shapes), 3
      m = shapes(k)
      n = shapes(k + 1)
      true_rank = min(m, shapes(k + 2))
      a = measurements(m, n, shapes(k + 2))
      b = uniform(m, -50d0, 50d0)
      exact = decomposed(a, true_rank)
      call check_redundant_columns()
      call check_null_space()
      call check_ticks()
      call check_fit(spread(1d0, 1, m))
      call check_fit(uniform(m, 0.1d0, 3d0))
      call check_folding()
      if (n > 3) call check_constraints()
   end do
   call check_calibration()
   call check_statuses()
   print '(a)', 'all recipes hold'
contains
   subroutine demand(holds, what)
      logical, intent(in) :: holds
      character(*), intent(in) :: what
      if (holds) return
      print '(a, 4(a, i0))', what, ' fails on ', m, ' by ', n, ': rank ', rank, ', status ', info
      error stop
   end subroutine demand

   function uniform(count, least, most) result(x)
      integer, intent(in) :: count
      double precision, intent(in) :: least, most
      double precision :: x(count)
      call random_number(x)
      x = least + (most - least)*x
   end function uniform

   ! Ones, kelvins, their squares, a day's Unix times, prices, and signals in units from 1e-12 to 1e12.
   ! The dependent columns are degrees Celsius, zeros, and sums of two columns in such units.
   function measurements(m, n, independent) result(a)
      integer, intent(in) :: m, n, independent
      double precision :: a(m, n), unit
      integer :: j, p, q
      do j = 1, n
         unit = 10d0**(mod(7*j, 25) - 12)
         p = 1 + mod(j, independent)
         q = 1 + mod(3*j, independent)
         if (j == independent + 1) then
            a(:, j) = a(:, 2) - 273.15d0
         else if (j == independent + 3) then
            a(:, j) = 0
         else if (j > independent) then
            a(:, j) = unit*(a(:, p)/norm2(a(:, p)) + 2*a(:, q)/norm2(a(:, q)))
         else
            a(:, j) = unit*uniform(m, -1d0, 1d0)
            if (j == 1) a(:, j) = 1
            if (j == 2) a(:, j) = uniform(m, 273d0, 373d0)
            if (j == 3) a(:, j) = a(:, 2)**2
            if (j == 4) a(:, j) = anint(uniform(m, 1.7d9, 1.7d9 + 86400))
            if (j == 5) a(:, j) = anint(uniform(m, 500d0, 250000d0))/100
         end if
      end do
   end function measurements

   type(svd) function decomposed(a, rank) result(f)
      double precision, intent(in) :: a(:, :)
      integer, intent(in) :: rank
      double precision, allocatable :: u(:, :), values(:), vt(:, :), work(:)
      integer :: m, n, mn, info
      m = size(a, 1)
      n = size(a, 2)
      mn = min(m, n)
      allocate (u(m, mn), values(mn), vt(mn, n), work(70*(m + n)))
      f%norms = merge(norm2(a, dim=1), 1d0, any(a /= 0, dim=1))
      call dgesvd('S', 'S', m, n, a/spread(f%norms, 1, m), m, values, u, m, vt, mn, work, size(work), info)
      call demand(info == 0 .and. values(rank) > 100*rcond .and. all(values(rank + 1:) < rcond/10), &
                  'a gap around RCOND')
      f%u = u(:, :rank)
      f%values = values(:rank)
      f%v = transpose(vt(:rank, :))
      ! The reference BLAS sums in sequence, so on the column of ones its error grows as m.
      f%allowance = (100 + m)*epsilon(1d0)*values(1)/values(rank)
   end function decomposed

   logical function solves(f, b, x)
      type(svd), intent(in) :: f
      double precision, intent(in) :: b(:), x(:)
      double precision :: y(size(x))
      y = matmul(f%v, matmul(b, f%u)/f%values)
      solves = norm2(x*f%norms - y) <= f%allowance*(norm2(y) + norm2(b))
   end function solves

   double precision function residual_of(f, b)
      type(svd), intent(in) :: f
      double precision, intent(in) :: b(:)
      residual_of = norm2(b - matmul(f%u, matmul(b, f%u)))
   end function residual_of

   subroutine check_redundant_columns()
      double precision :: w(n, n)
      integer :: jpvt(n), j
      call redundant_columns(m, n, a, rcond, jpvt, w, rank, info)
      call demand(info == 0 .and. rank == true_rank, 'redundant_columns')
      call demand(all([(any(jpvt == j), j=1, n)]), 'JPVT')
      do j = rank + 1, n
         call demand(norm2(matmul(a(:, jpvt(:rank)), w(:rank, j - rank)) - a(:, jpvt(j))) <= &
                     1d-12*norm2(a(:, jpvt(j))), 'W')
      end do
   end subroutine check_redundant_columns

   subroutine check_null_space()
      double precision :: basis(n, n), whole(n, n), gram(n, n)
      integer :: j
      call null_space(m, n, a, rcond, basis, rank, info)
      call demand(info == 0 .and. rank == true_rank, 'null_space')
      whole(:, :rank) = exact%v
      whole(:, rank + 1:) = spread(exact%norms, 2, n - rank)*basis(:, :n - rank)
      gram = matmul(transpose(whole), whole)
      do j = 1, n
         gram(j, j) = gram(j, j) - 1
      end do
      call demand(all(abs(gram) <= exact%allowance), 'an orthogonal complement of the rows')
   end subroutine check_null_space

   subroutine check_ticks()
      double precision :: factors(m, n), norms(n), dwork(4*n + 1), next(m), x(max(m, n))
      integer :: jpvt(n), step
      factors = a
      info = factor(m, n, factors, rcond, norms, jpvt, dwork, rank)
      call demand(info == 0 .and. rank == true_rank, 'factor')
      do step = 1, 3
         next = uniform(m, -1d0, 1d0)
         x(:m) = next
         info = tick(m, n, factors, norms, jpvt, dwork, rank, x)
         call demand(info == 0 .and. solves(exact, next, x(:n)), 'tick')
      end do
   end subroutine check_ticks

   subroutine check_fit(deviation)
      double precision, intent(in) :: deviation(m)
      double precision :: x(n), errors(n), expected(n), residual
      type(svd) :: f
      f = decomposed(a/spread(deviation, 2, n), true_rank)
      call fit(m, n, a, b, deviation, rcond, x, errors, residual, rank, info)
      call demand(info == 0 .and. rank == true_rank .and. solves(f, b/deviation, x), 'fit')
      call demand(abs(residual - residual_of(f, b/deviation)) <= f%allowance*norm2(b/deviation), 'residual')
      expected = -1
      if (rank == n .and. m > n) expected = residual_of(f, b/deviation)/sqrt(1d0*(m - n))* &
                                            norm2(f%v/spread(f%values, 1, n), dim=2)/f%norms
      call demand(all(abs(errors/expected - 1) <= f%allowance), 'standard errors')
   end subroutine check_fit

   subroutine check_folding()
      double precision :: r(n + 1, n + 1), x(n), residual
      double precision, allocatable :: rows(:)
      integer :: first, last
      r = 0
      do first = 1, m, 1 + m/7
         last = min(m, first + m/7)
         rows = [a(first:last, :), b(first:last)]
         call fold_rows(last - first + 1, n, rows, r, info)
         call demand(info == 0, 'fold_rows')
      end do
      call solve_folded(n, r, rcond, x, residual, rank, info)
      call demand(info == 0 .and. rank == true_rank .and. solves(exact, b, x), 'solve_folded')
      call demand(abs(residual - residual_of(exact, b)) <= exact%allowance*norm2(b), 'folded residual')
   end subroutine check_folding

   ! The fit must pass through the first two points. At a deficient rank only A x is determined, and
   ! DGGLSE finds that from an orthonormal basis of A's columns.
   subroutine check_constraints()
      integer, parameter :: p = 2
      double precision, parameter :: sizes(*) = [1d0, 1d-100, 1d12, 1d100], units(p) = [1d-9, 1d7]
      double precision :: x(n), y(true_rank), work(70*(m + n)), s
      integer :: i
      if (m < p) return
      call dgglse(m, true_rank, p, (exact%u), m, (exact%u(:p, :)), p, (b), 2*b(:p), y, work, size(work), info)
      call demand(info == 0, 'DGGLSE')
      do i = 1, size(sizes)
         s = sizes(i)
         call constrained_fit(m, n, p, s*a, s*b, spread(units, 2, n)*a(:p, :), units*2*b(:p), rcond, x, rank, info)
         call demand(info == 0 .and. rank == true_rank, 'constrained_fit')
         call demand(norm2(matmul(a, x) - matmul(exact%u, y)) <= exact%allowance*norm2(b), 'constrained values')
      end do
   end subroutine check_constraints

   ! A quadratic in kelvins through its first point, then with constraints that repeat or contradict.
   subroutine check_calibration()
      double precision, parameter :: expected(3) = [-40d0, 0.3d0, 1d-4]
      double precision :: x(3), c(3, 3), d(3)
      integer :: i, p
      m = 101
      n = 3
      a = reshape([(((273d0 + i)**p, i=0, m - 1), p=0, 2)], [m, n])
      b = matmul(a, expected)
      c = a([1, m, 1], :)
      c(3, :) = c(1, :) + c(2, :)
      d = matmul(c, expected)
      do p = 0, 3
         call constrained_fit(m, n, p, a, b, c(:p, :), d(:p), 1d-6, x, rank, info)
         call demand(info == 0 .and. rank == 3 .and. all(abs(x/expected - 1) < 1d-10), 'calibration')
      end do
      call constrained_fit(m, n, 3, a, b, c, d + [0d0, 0d0, 1d-6], 1d-6, x, rank, info)
      call demand(info == 3, 'a contradiction')
   end subroutine check_calibration

   subroutine check_statuses()
      double precision :: x(n), errors(n), basis(n, n), dwork(4*n + 1), residual
      integer :: jpvt(n)
      a(2, 2) = ieee_value(1d0, ieee_quiet_nan)
      call null_space(m, n, a, rcond, basis, rank, info)
      call demand(info /= 0, 'null_space with a NaN')
      call redundant_columns(m, n, a, rcond, jpvt, basis, rank, info)
      call demand(info /= 0, 'redundant_columns with a NaN')
      call fit(m, n, a, b, spread(1d0, 1, m), rcond, x, errors, residual, rank, info)
      call demand(info /= 0, 'fit with a NaN')
      call constrained_fit(m, n, 1, a, b, a(:1, :), b, rcond, x, rank, info)
      call demand(info /= 0, 'constrained_fit with a NaN')
      call demand(factor(m, n, a, rcond, x, jpvt, dwork, rank) /= 0, 'factor with a NaN')
   end subroutine check_statuses
end program recipes
