! Explicit interfaces to MB02QD, MB02QY, MB03OD and MB03OY, so that a wrong argument is a compile
! error. Compile this file with your program. slicot_lsq.h describes the arguments.
! SPDX-License-Identifier: BSD-3-Clause
!
! Arrays that a routine fills only in part, or not at all in a workspace query, are INTENT(INOUT).
module slicot_lsq
   use, intrinsic :: iso_fortran_env, only: int32, real64
   use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int32_t, c_null_char, c_ptr
   implicit none
   private
   public :: slicot_lsq_int, mb02qd, mb02qy, mb03od, mb03oy
   public :: slicot_lsq_engine, slicot_lsq_set_threads, slicot_lsq_threads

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
         integer(slicot_lsq_int), intent(inout) :: jpvt(*)
         integer(slicot_lsq_int), intent(out) :: rank, info
         real(real64), intent(out) :: sval(3)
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
         integer(slicot_lsq_int), intent(inout) :: jpvt(*)
         integer(slicot_lsq_int), intent(out) :: rank, info
         real(real64), intent(out) :: sval(3)
      end subroutine mb03od

      subroutine mb03oy(m, n, a, lda, rcond, svlmax, rank, sval, jpvt, tau, dwork, info)
         import :: slicot_lsq_int, real64
         integer(slicot_lsq_int), intent(in) :: m, n, lda
         real(real64), intent(in) :: rcond, svlmax
         real(real64), intent(inout) :: a(lda, *), dwork(*)
         integer(slicot_lsq_int), intent(out) :: rank, jpvt(*), info
         real(real64), intent(out) :: sval(3), tau(*)
      end subroutine mb03oy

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
