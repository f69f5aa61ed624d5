! Solves a tall, rank-deficient problem whose rows no single process holds. Each MPI process makes
! its own rows of [A b], PDGEQRF reduces them to a triangle, and process 0 finishes with MB02QD.
!
!    mpif90 include/slicot_lsq.f90 examples/distributed.f90 build/release/libslicot_lsq.a \
!        -lscalapack-openmpi -llapack -lblas
!    mpirun -n 4 ./a.out [ROWS]
program distributed
   use, intrinsic :: iso_fortran_env, only: error_unit
   use slicot_lsq, only: mb02qd
   implicit none
   integer, parameter :: dp = kind(1d0)
   integer, parameter :: n = 6, k = n + 1 ! [A b] is m by k
   integer, parameter :: block = 32 ! rows are dealt out so many at a time
   integer, parameter :: panel = min(block, k) ! the workspace holds so many columns
   integer, external :: numroc, indxl2g
   external :: blacs_pinfo, blacs_get, blacs_gridinit, blacs_gridexit, blacs_abort, blacs_exit
   external :: descinit, pdgeqrf, pdgemr2d

   real(dp), allocatable :: rows(:, :), work(:)
   real(dp) :: triangle(k, k), tau(k), best_work(1)
   integer :: m, me, processes, grid, layout(9), corner(9), first_only(9), local_rows, i, info

   ! A grid of one column, so that each process holds whole rows.
   call blacs_pinfo(me, processes)
   call blacs_get(-1, 0, grid)
   call blacs_gridinit(grid, 'C', processes, 1)
   m = rows_asked_for()
   local_rows = numroc(m, block, me, 0, processes)
   if (real(local_rows, dp)*k + 2.0_dp*k*k > huge(m)) &
      call give_up('ScaLAPACK cannot index so many rows on one process: use more processes')
   allocate (rows(max(1, local_rows), k))
   call descinit(layout, m, k, block, panel, 0, 0, grid, size(rows, 1), info)
   do i = 1, local_rows
      rows(i, :) = row_of_problem(indxl2g(i, block, me, 0, processes))
   end do

   call pdgeqrf(m, k, rows, 1, 1, layout, tau, best_work, -1, info)
   allocate (work(nint(best_work(1))))
   call pdgeqrf(m, k, rows, 1, 1, layout, tau, work, size(work), info)
   call stop_on_error('PDGEQRF', info)

   ! A matrix of one block lies on process 0. PDGEMR2D refuses a matrix of 1e8 rows or more, so it
   ! is shown only the corner. Rows that the problem lacks are zero.
   call descinit(corner, min(m, k), k, block, panel, 0, 0, grid, size(rows, 1), info)
   call descinit(first_only, k, k, k, k, 0, 0, grid, k, info)
   triangle = 0
   call pdgemr2d(min(m, k), k, rows, 1, 1, corner, triangle, 1, 1, first_only, grid)
   if (me == 0) call solve_and_print(triangle)

   call blacs_gridexit(grid)
   call blacs_exit(0)

contains

   integer function rows_asked_for() result(count)
      character(32) :: text
      integer :: status
      count = 200000
      if (command_argument_count() == 0) return
      call get_command_argument(1, text, status=status)
      if (status == 0) status = verify(trim(text), '0123456789')
      if (status == 0) read (text, *, iostat=status) count
      if (status /= 0 .or. count < 1 .or. command_argument_count() > 1) &
         call give_up('The one argument is the number of rows, in digits: 1 to 2147483647')
   end function rows_asked_for

   ! Stands for reading row i. The last two columns of A are sums of earlier ones, and the last term
   ! of b is orthogonal to all. So from 11 rows on the rank is 4, the shortest x is
   ! (1, 2, 3, 4, 3, -1), and the residual has the norm sqrt(m/2)/100.
   function row_of_problem(i) result(row)
      integer, intent(in) :: i
      real(dp) :: row(k), t
      t = 2*acos(-1.0_dp)*i/m
      row(1:4) = [1.0_dp, sin(t), cos(t), sin(2*t)]
      row(5:6) = [row(1) + row(2), row(3) - row(4)]
      row(k) = dot_product(row(:n), real([1, 2, 3, 4, 3, -1], dp)) + cos(5*t)/100
   end function row_of_problem

   ! With [A b] = Q [R c; 0 d], the norm of A x - b is that of [R x - c; d].
   subroutine solve_and_print(factored)
      real(dp), intent(in) :: factored(k, k)
      integer, parameter :: ldwork = 4*n + 1
      real(dp) :: reduced(k, k), r(n, n), x(n), unused(1), sval(3), dwork(ldwork)
      integer :: jpvt(n), rank, info, j

      reduced = factored
      do j = 1, n
         reduced(j + 1:, j) = 0 ! PDGEQRF's reflectors
      end do
      r = reduced(:n, :n)
      x = reduced(:n, k)
      call mb02qd('L', 'N', n, n, 1, 1e-10_dp, 0.0_dp, r, n, x, n, unused, jpvt, rank, sval, &
                  dwork, ldwork, info)
      call stop_on_error('MB02QD', info)

      print '(a, i0)', 'rank ', rank
      print '(a, *(1x, f0.6))', 'x =', x
      print '(a, f0.6)', 'residual norm ', norm2(matmul(reduced(:, :n), x) - reduced(:, k))
   end subroutine solve_and_print

   subroutine stop_on_error(routine, info)
      character(*), intent(in) :: routine
      integer, intent(in) :: info
      character(80) :: message
      if (info == 0) return
      write (message, '(2a, i0)') routine, ' returned INFO = ', info
      call give_up(trim(message))
   end subroutine stop_on_error

   subroutine give_up(message)
      character(*), intent(in) :: message
      write (error_unit, '(a)') message
      flush (error_unit)
      call blacs_abort(grid, 1)
   end subroutine give_up
end program distributed
