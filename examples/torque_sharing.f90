! Shares a demanded torque among four reaction wheels in a pyramid. Three axes leave one degree of
! freedom, the free element of JOB = 'F': it moves load between the wheels and adds no torque.
program torque_sharing
   use slicot_lsq, only: mb02qd
   implicit none
   integer, parameter :: dp = kind(1d0), axes = 3, wheels = 4
   real(dp), parameter :: spin_axes(axes, wheels) = reshape( &
      [0.8_dp, 0.0_dp, 0.6_dp,   0.0_dp, 0.8_dp, 0.6_dp, &
      -0.8_dp, 0.0_dp, 0.6_dp,   0.0_dp, -0.8_dp, 0.6_dp], [axes, wheels])
   real(dp), parameter :: demand(axes) = [0.8_dp, 0.4_dp, 1.2_dp], limit = 0.9_dp
   real(dp) :: least_effort(wheels), shift(wheels), limited(wheels)
   integer :: busiest

   least_effort = share(demand, 0.0_dp)
   shift = share(0*demand, 1.0_dp) ! the effect of a unit free element
   busiest = maxloc(least_effort, 1)
   limited = share(demand, (limit - least_effort(busiest))/shift(busiest))

   print '(a, 4f8.4)', 'Least effort:    ', least_effort
   print '(a, 4f8.4)', 'Within the limit:', limited
   print '(a, 3f8.4)', 'Torque delivered:', matmul(spin_axes, limited)

contains

   function share(torque, free_element) result(x)
      real(dp), intent(in) :: torque(axes), free_element
      integer, parameter :: ldwork = axes + 3*wheels + 1
      real(dp) :: x(wheels), a(axes, wheels), y(wheels), sval(3), dwork(ldwork)
      integer :: jpvt(wheels), rank, info

      a = spin_axes
      x(:axes) = torque
      y = 0 ! long enough for any rank
      y(1) = free_element
      call mb02qd('F', 'N', axes, wheels, 1, 1e-12_dp, 0.0_dp, a, axes, x, wheels, y, jpvt, rank, &
                  sval, dwork, ldwork, info)
      if (info /= 0 .or. rank < axes) error stop 'the wheels do not span all axes'
   end function share
end program torque_sharing
