! Runs the manual's recipes on data in real units. The reference is the SVD: of A with unit columns for
! the recipes that scale, and of A as it is for the others. An answer may be off by a modest multiple
! of the roundoff times the condition number.
program recipes
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   implicit none
   interface
      integer(c_int) function factor(m, n, a, rcond, jpvt, dwork, rank) bind(c)
         import :: c_double, c_int
         integer(c_int), value :: m, n
         real(c_double), value :: rcond
         real(c_double) :: a(*), dwork(*)
         integer(c_int) :: jpvt(*), rank
      end function factor
      integer(c_int) function tick(m, n, a, jpvt, dwork, rank, b) bind(c)
         import :: c_double, c_int
         integer(c_int), value :: m, n, rank
         real(c_double) :: a(*), dwork(*), b(*)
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
      exact = decomposed(a, true_rank, scaled=.true.)
      call check_redundant_columns()
      call check_fit(spread(1d0, 1, m))
      call check_fit(uniform(m, 0.1d0, 3d0))
      call check_folding()
      a = actuators(m, n, true_rank)
      exact = decomposed(a, true_rank, scaled=.false.)
      call check_null_space()
      call check_ticks()
   end do
   call check_weak_actuators()
   call check_known_deviations()
   call check_time_stamps()
   call check_constraints()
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

   ! Forces in newtons, of actuators whose strengths span three decades.
   function actuators(m, n, rank) result(a)
      integer, intent(in) :: m, n, rank
      double precision :: a(m, n)
      a = matmul(reshape(uniform(m*rank, -1d0, 1d0), [m, rank]), reshape(uniform(rank*n, -1d0, 1d0), [rank, n]))
      a = a*spread(10**uniform(n, 0d0, 3d0), 1, m)
   end function actuators

   ! Unless scaled, all columns are divided by one number, which keeps the shortest solution shortest.
   type(svd) function decomposed(a, rank, scaled) result(f)
      double precision, intent(in) :: a(:, :)
      integer, intent(in) :: rank
      logical, intent(in) :: scaled
      double precision, allocatable :: u(:, :), values(:), vt(:, :), work(:)
      integer :: m, n, mn, info
      m = size(a, 1)
      n = size(a, 2)
      mn = min(m, n)
      allocate (u(m, mn), values(mn), vt(mn, n), work(70*(m + n)))
      f%norms = merge(norm2(a, dim=1), 1d0, any(a /= 0, dim=1))
      if (.not. scaled) f%norms = maxval(f%norms)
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
      whole(:, rank + 1:) = basis(:, :n - rank)
      gram = matmul(transpose(whole), whole)
      do j = 1, n
         gram(j, j) = gram(j, j) - 1
      end do
      call demand(all(abs(gram) <= exact%allowance), 'an orthogonal complement of the rows')
   end subroutine check_null_space

   subroutine check_ticks()
      double precision :: factors(m, n), dwork(4*n + 1), next(m), x(max(m, n))
      integer :: jpvt(n), step
      factors = a
      info = factor(m, n, factors, rcond, jpvt, dwork, rank)
      call demand(info == 0 .and. rank == true_rank, 'factor')
      do step = 1, 3
         next = uniform(m, -1d0, 1d0)
         x(:m) = next
         info = tick(m, n, factors, jpvt, dwork, rank, x)
         call demand(info == 0 .and. solves(exact, next, x(:n)), 'tick')
      end do
   end subroutine check_ticks

   subroutine check_fit(deviation)
      double precision, intent(in) :: deviation(m)
      double precision :: x(n), errors(n), expected(n), residual
      type(svd) :: f
      logical :: known
      integer :: pass
      f = decomposed(a/spread(deviation, 2, n), true_rank, scaled=.true.)
      do pass = 1, 2
         known = pass == 1
         call fit(m, n, a, b, deviation, known, rcond, x, errors, residual, rank, info)
         call demand(info == 0 .and. rank == true_rank .and. solves(f, b/deviation, x), 'fit')
         call demand(abs(residual - residual_of(f, b/deviation)) <= f%allowance*norm2(b/deviation), 'residual')
         expected = -1
         if (rank == n .and. (known .or. m > n)) then
            expected = norm2(f%v/spread(f%values, 1, n), dim=2)/f%norms
            if (.not. known) expected = expected*residual_of(f, b/deviation)/sqrt(1d0*(m - n))
         end if
         call demand(all(abs(errors/expected - 1) <= f%allowance), 'standard errors')
      end do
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

   ! An actuator that can do little is asked for little.
   subroutine check_weak_actuators()
      double precision, parameter :: nothing = cos(acos(0d0))
      double precision :: basis(3, 3)
      a = reshape([1d0, 0d0, 0d0, 1d0, 0.7d0, 0.7d0, 1d-3, 1d-3], [2, 4])
      call check_shares([1d0, 1d0], [1d0, 1d0, 1.4d0, 2d-3]/1.980002d0)
      a = reshape([1d0, 1d0, nothing], [1, 3])
      call check_shares([1d0], [0.5d0, 0.5d0, 0d0])
      call null_space(1, 3, a, rcond, basis, rank, info)
      call demand(info == 0 .and. rank == 1 .and. abs(norm2(basis(3, :2)) - 1) < 1d-14 .and. &
                  all(abs(matmul(a, basis(:, :2))) < 1d-14), 'a null space that holds the idle actuator')
   end subroutine check_weak_actuators

   subroutine check_shares(force, expected)
      double precision, intent(in) :: force(:), expected(:)
      double precision :: factors(size(a)), x(size(expected)), dwork(4*size(expected) + 1)
      integer :: jpvt(size(expected))
      m = size(a, 1)
      n = size(a, 2)
      factors = [a]
      x(:m) = force
      info = factor(m, n, factors, rcond, jpvt, dwork, rank)
      if (info == 0) info = tick(m, n, factors, jpvt, dwork, rank, x)
      call demand(info == 0 .and. rank == m .and. all(abs(x - expected) < 1d-14), 'the shortest shares')
   end subroutine check_shares

   ! The mean of 400 readings that lie 0.01 V to either side, from a meter that is good to 0.2 V.
   subroutine check_known_deviations()
      double precision :: x(1), errors(1), residual
      integer :: i
      m = 400
      n = 1
      a = reshape(spread(1d0, 1, m), [m, n])
      b = [(12 + 0.01d0*(-1)**i, i=1, m)]
      call fit(m, n, a, b, spread(0.2d0, 1, m), .true., rcond, x, errors, residual, rank, info)
      call demand(info == 0 .and. abs(errors(1)/(0.2d0/20) - 1) < 1d-10, 'the error from known deviations')
      call fit(m, n, a, b, spread(0.2d0, 1, m), .false., rcond, x, errors, residual, rank, info)
      call demand(info == 0 .and. abs(errors(1)/(0.01d0/sqrt(399d0)) - 1) < 1d-10, 'the error from the scatter')
   end subroutine check_known_deviations

   ! The README's warning: a line through an hour of Unix times has rank 1 until its columns are scaled.
   subroutine check_time_stamps()
      use slicot_lsq, only: slicot_lsq_solve
      double precision :: x(2), errors(2), residual
      integer :: i
      m = 3600
      n = 2
      a = reshape([(1d0, i=1, m), (1.7d9 + i, i=1, m)], [m, n])
      b = [(20 + 1d-3*i, i=1, m)]
      call fit(m, n, a, b, spread(1d0, 1, m), .false., 1d-12, x, errors, residual, rank, info)
      call demand(info == 0 .and. rank == 2 .and. all(abs(x/[20 - 1.7d6, 1d-3] - 1) < 1d-6), 'scaled times')
      info = slicot_lsq_solve(m, n, 1, a, m, b, m, 1d-12, rank)
      call demand(info == 0 .and. rank == 1, 'unscaled times')
   end subroutine check_time_stamps

   ! DGGLSE, to which the manual points, is right where the constraints alone fix a weak column's entry.
   subroutine check_constraints()
      double precision, parameter :: weak(*) = [1d-12, 1d-5, 1d0]
      double precision :: c(2, 3), d(2), x(3), work(200)
      integer :: i
      m = 3
      n = 3
      do i = 1, size(weak)
         a = reshape([weak(i), 0d0, 0d0, 0d0, 1d0, 0d0, 0d0, 0d0, 1d0], [m, n])
         b = [0, 2, 2]
         c = reshape([1, 1, 1, 0, 0, 1], [2, n])
         d = [1, 3]
         call dgglse(m, n, 2, a, m, c, 2, b, d, x, work, size(work), info)
         call demand(info == 0 .and. all(abs(x - [0, 1, 3]) < 1d-14), 'DGGLSE')
      end do
   end subroutine check_constraints

   ! A quadratic in kelvins, with its first reading far more precise than the others.
   subroutine check_calibration()
      double precision, parameter :: expected(3) = [-40d0, 0.3d0, 1d-4]
      double precision :: x(3), errors(3), residual
      integer :: i, p
      m = 101
      n = 3
      a = reshape([(((273d0 + i)**p, i=0, m - 1), p=0, 2)], [m, n])
      b = matmul(a, expected)
      call fit(m, n, a, b, [1d-6, (0.1d0, i=2, m)], .true., rcond, x, errors, residual, rank, info)
      call demand(info == 0 .and. rank == 3 .and. all(abs(x/expected - 1) < 1d-10), 'calibration')
   end subroutine check_calibration

   subroutine check_statuses()
      double precision :: x(n), errors(n), basis(n, n), dwork(4*n + 1), residual
      integer :: jpvt(n)
      a(2, 2) = ieee_value(1d0, ieee_quiet_nan)
      call null_space(m, n, a, rcond, basis, rank, info)
      call demand(info /= 0, 'null_space with a NaN')
      call redundant_columns(m, n, a, rcond, jpvt, basis, rank, info)
      call demand(info /= 0, 'redundant_columns with a NaN')
      call fit(m, n, a, b, spread(1d0, 1, m), .false., rcond, x, errors, residual, rank, info)
      call demand(info /= 0, 'fit with a NaN')
      call demand(factor(m, n, a, rcond, jpvt, dwork, rank) /= 0, 'factor with a NaN')
   end subroutine check_statuses
end program recipes
