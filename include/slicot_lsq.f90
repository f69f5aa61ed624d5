! Explicit interfaces to MB02QD, MB02QY, MB03OD and MB03OY, so that a wrong argument is a compile
! error. Compile this file with your program. slicot_lsq.h describes the arguments.
! SPDX-License-Identifier: BSD-3-Clause
!
! Arrays that a routine fills only in part, or not at all in a workspace query, are INTENT(INOUT).
module slicot_lsq
   use, intrinsic :: iso_fortran_env, only: int32, real64
   implicit none
   private
   public :: slicot_lsq_int, mb02qd, mb02qy, mb03od, mb03oy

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
   end interface
end module slicot_lsq
