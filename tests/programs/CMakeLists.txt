# Our examples, and plain programs that link the archive.

add_script(example_input)
if(SLICOT_LSQ_ILP64) # the rest link Debian's 32-bit LAPACK
    return()
endif()
add_script(archive)
add_script(distributed)
add_script(engine_choice)
add_script(fortran_module)
add_script(static_fortran)
