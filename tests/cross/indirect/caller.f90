! Stands for a routine of SLICOT that calls MB03OY.
integer function rank_of_one()
   double precision :: a(1, 1), sval(3), tau(1), dwork(2)
   integer :: jpvt(1), info
   a = 1
   call mb03oy(1, 1, a, 1, 0d0, 0d0, rank_of_one, sval, jpvt, tau, dwork, info)
end function rank_of_one
