! Drives MB03OD and MB02QY through SLICOT's IB01PY, which turns to them when its least-squares
! problem is rank deficient (IWARN = 4). Prints the estimated B and D, to the last
! digit unless the engine is the tuned one.
program ib01py_caller
   implicit none
   integer, parameter :: dp = kind(1d0), s = 4, n = 2, m = 2, l = 3, ldwork = 5000
   real(dp) :: un(l*s, l*s), r1(1, n), tau1(n), pgal(n, l*(s - 1)), k(l*s - n, m*s)
   real(dp) :: r(l*s, l*s), h(l*s, m), b(n, m), d(l, m), dwork(ldwork)
   integer :: iwork(l*s), iwarn, info, i
   character(8) :: engine
   external :: ib01py

   un = reshape([(sin(real(i*i, dp)), i=1, size(un))], shape(un))
   pgal = reshape([(cos(real(i*i, dp)), i=1, size(pgal))], shape(pgal))
   k = reshape([(sin(real(3*i, dp)**1.5_dp), i=1, size(k))], shape(k))
   un(l::l, :) = un(1::l, :) ! the last output repeats the first
   r1 = 0
   tau1 = 0

   call ib01py('M', 'D', s, n, m, l, n - 1, un, l*s, r1, 1, tau1, pgal, n, k, l*s - n, r, l*s, &
               h, l*s, b, n, d, l, 1e-10_dp, iwork, dwork, ldwork, iwarn, info)
   print '(2(a, i0))', 'IWARN = ', iwarn, ', INFO = ', info
   call get_environment_variable('SLICOT_LSQ_ENGINE', engine)
   print merge('( f25.10)', '(es25.16)', engine == 'tuned'), b, d
end program ib01py_caller
