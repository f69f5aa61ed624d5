! Explicit interfaces to the library, so that a wrong argument is a compile error. Compile this file
! with your program. slicot_lsq.h describes the arguments.
! SPDX-License-Identifier: BSD-3-Clause
!
! A workspace query or an illegal argument leaves the outputs as they were, so only INFO is
! INTENT(OUT).
module slicot_lsq
   use, intrinsic :: iso_fortran_env, only: int32, real64
   use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_int, c_int32_t, c_loc, &
                                          c_null_char, c_null_ptr, c_ptr
   implicit none
   private
   public :: slicot_lsq_int, mb02qd, mb02qy, mb03od, mb03oy
   public :: slicot_lsq_solve, slicot_lsq_engine, slicot_lsq_set_threads, slicot_lsq_threads

   ! The kind of INTEGER that the library was built for.
   integer, parameter :: slicot_lsq_int = int32

   interface
      subroutine mb02qd(job, iniper, m, n, nrhs, rcond, svlmax, a, lda, b, ldb, y, jpvt, rank, &
                        sval, dwork, ldwork, info)
         import :: slicot_lsq_int, real64
         character, intent(in) :: job, iniper
         integer(slicot_lsq_int), intent(in) :: m, n, nrhs, lda, ldb, ldwork
         real(real64), intent(in) :: rcond, svlmax, y(*)
         real(real64), intent(inout) :: a(lda, *), b(ldb, *), dwork(*)
         real(real64), intent(inout) :: sval(3)
         integer(slicot_lsq_int), intent(inout) :: jpvt(*), rank
         integer(slicot_lsq_int), intent(out) :: info
      end subroutine mb02qd

      subroutine mb02qy(m, n, nrhs, rank, a, lda, jpvt, b, ldb, tau, dwork, ldwork, info)
         import :: slicot_lsq_int, real64
         integer(slicot_lsq_int), intent(in) :: m, n, nrhs, rank, lda, jpvt(*), ldb, ldwork
         real(real64), intent(inout) :: a(lda, *), b(ldb, *), tau(*), dwork(*)
         integer(slicot_lsq_int), intent(out) :: info
      end subroutine mb02qy

      subroutine mb03od(jobqr, m, n, a, lda, jpvt, rcond, svlmax, tau, rank, sval, dwork, ldwork, &
                        info)
         import :: slicot_lsq_int, real64
         character, intent(in) :: jobqr
         integer(slicot_lsq_int), intent(in) :: m, n, lda, ldwork
         real(real64), intent(in) :: rcond, svlmax
         real(real64), intent(inout) :: a(lda, *), tau(*), dwork(*)
         real(real64), intent(inout) :: sval(3)
         integer(slicot_lsq_int), intent(inout) :: jpvt(*), rank
         integer(slicot_lsq_int), intent(out) :: info
      end subroutine mb03od

      subroutine mb03oy(m, n, a, lda, rcond, svlmax, rank, sval, jpvt, tau, dwork, info)
         import :: slicot_lsq_int, real64
         integer(slicot_lsq_int), intent(in) :: m, n, lda
         real(real64), intent(in) :: rcond, svlmax
         real(real64), intent(inout) :: a(lda, *), dwork(*)
         real(real64), intent(inout) :: sval(3), tau(*)
         integer(slicot_lsq_int), intent(inout) :: jpvt(*), rank
         integer(slicot_lsq_int), intent(out) :: info
      end subroutine mb03oy

      integer(c_int) function solve_in_c(m, n, nrhs, a, lda, b, ldb, rcond, rank, sval) &
         bind(c, name='slicot_lsq_solve')
         import :: c_double, c_int, c_int32_t, c_ptr
         integer(c_int32_t), value :: m, n, nrhs, lda, ldb
         real(c_double), intent(inout) :: a(*), b(*)
         real(c_double), value :: rcond
         type(c_ptr), value :: rank, sval
      end function solve_in_c

      subroutine slicot_lsq_set_threads(count) bind(c)
         import :: c_int32_t
         integer(c_int32_t), value :: count
      end subroutine slicot_lsq_set_threads

      integer(c_int32_t) function slicot_lsq_threads() bind(c)
         import :: c_int32_t
      end function slicot_lsq_threads

      type(c_ptr) function engine_name() bind(c, name='slicot_lsq_engine')
         import :: c_ptr
      end function engine_name
   end interface

contains

   ! The minimum-norm solution, with no workspace to pass. Returns the status: 0 for success.
   integer function slicot_lsq_solve(m, n, nrhs, a, lda, b, ldb, rcond, rank, sval) result(status)
      integer(slicot_lsq_int), intent(in) :: m, n, nrhs, lda, ldb
      real(real64), intent(inout) :: a(lda, *), b(ldb, *)
      real(real64), intent(in) :: rcond
      integer(slicot_lsq_int), intent(inout), optional, target :: rank
      real(real64), intent(inout), optional, target :: sval(3)
      type(c_ptr) :: rank_address, sval_address
      rank_address = c_null_ptr
      sval_address = c_null_ptr
      if (present(rank)) rank_address = c_loc(rank)
      if (present(sval)) sval_address = c_loc(sval)
      status = solve_in_c(m, n, nrhs, a, lda, b, ldb, rcond, rank_address, sval_address)
   end function slicot_lsq_solve

   ! 'default' or 'tuned'.
   function slicot_lsq_engine() result(name)
      character(:), allocatable :: name
      character(kind=c_char), pointer :: letters(:)
      integer, parameter :: longest = 16
      call c_f_pointer(engine_name(), letters, [longest])
      name = ''
      do while (letters(len(name) + 1) /= c_null_char)
         name = name//letters(len(name) + 1)
      end do
   end function slicot_lsq_engine
end module slicot_lsq
