subroutine mb03oy()
   error stop 'the linker took MB03OY from the wrong library'
end subroutine mb03oy
