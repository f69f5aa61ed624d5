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
   public :: slicot_lsq_solve, slicot_lsq_solve_factored, slicot_lsq_status_message
   public :: slicot_lsq_version, slicot_lsq_kernel, slicot_lsq_engine
   public :: slicot_lsq_set_threads, slicot_lsq_threads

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

      integer(c_int) function solve_factored_in_c(m, n, nrhs, a, lda, jpvt, rank, dwork, b, ldb, &
                                                  residuals) bind(c, name='slicot_lsq_solve_factored')
         import :: c_double, c_int, c_int32_t, c_ptr
         integer(c_int32_t), value :: m, n, nrhs, lda, rank, ldb
         real(c_double), intent(in) :: a(*), dwork(*)
         integer(c_int32_t), intent(in) :: jpvt(*)
         real(c_double), intent(inout) :: b(*)
         type(c_ptr), value :: residuals
      end function solve_factored_in_c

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

      type(c_ptr) function kernel_name() bind(c, name='slicot_lsq_kernel')
         import :: c_ptr
      end function kernel_name

      type(c_ptr) function version_text() bind(c, name='slicot_lsq_version')
         import :: c_ptr
      end function version_text

      type(c_ptr) function status_text(status) bind(c, name='slicot_lsq_status_message')
         import :: c_int, c_ptr
         integer(c_int), value :: status
      end function status_text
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

   ! The same for new right-hand sides, from the factors that MB02QD returned.
   integer function slicot_lsq_solve_factored(m, n, nrhs, a, lda, jpvt, rank, dwork, b, ldb, &
                                              residuals) result(status)
      integer(slicot_lsq_int), intent(in) :: m, n, nrhs, lda, jpvt(*), rank, ldb
      real(real64), intent(in) :: a(lda, *), dwork(*)
      real(real64), intent(inout) :: b(ldb, *)
      real(real64), intent(inout), optional, target :: residuals(*)
      type(c_ptr) :: residuals_address
      residuals_address = c_null_ptr
      if (present(residuals)) residuals_address = c_loc(residuals)
      status = solve_factored_in_c(m, n, nrhs, a, lda, jpvt, rank, dwork, b, ldb, residuals_address)
   end function slicot_lsq_solve_factored

   ! A sentence that explains a status of either solve.
   function slicot_lsq_status_message(status) result(message)
      integer, intent(in) :: status
      character(:), allocatable :: message
      call copy_string(status_text(int(status, c_int)), message)
   end function slicot_lsq_status_message

   ! 'major.minor.patch'.
   function slicot_lsq_version() result(version)
      character(:), allocatable :: version
      call copy_string(version_text(), version)
   end function slicot_lsq_version

   ! 'avx512', 'avx2', 'neon' or 'generic'.
   function slicot_lsq_kernel() result(name)
      character(:), allocatable :: name
      call copy_string(kernel_name(), name)
   end function slicot_lsq_kernel

   ! 'lapack', 'default' or 'tuned'.
   function slicot_lsq_engine() result(name)
      character(:), allocatable :: name
      call copy_string(engine_name(), name)
   end function slicot_lsq_engine

   subroutine copy_string(in_c, string)
      type(c_ptr), intent(in) :: in_c
      character(:), allocatable :: string
      character(kind=c_char), pointer :: letters(:)
      integer, parameter :: longest = 256
      call c_f_pointer(in_c, letters, [longest])
      string = ''
      do while (letters(len(string) + 1) /= c_null_char)
         string = string//letters(len(string) + 1)
      end do
   end subroutine copy_string
end module slicot_lsq
