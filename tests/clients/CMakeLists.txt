# SLICOT's own routines and examples, and programs that use them, on this library.

if(SLICOT_LSQ_ILP64) # these link Debian's 32-bit LAPACK
    return()
endif()
add_script(octave)
add_script(slycot)
add_script(slicot_examples ${settings})
add_script(slicot_callers ${settings})
add_script(slicot_degenerate ${widest}.default ${widest}.tuned ${widest}.lapack)
add_script(slicot_same_bits ${widest}.lapack)
add_script(slicot_reach)
