# The library as a guest: threads in other people's programs, old systems and other processors.

if(SLICOT_LSQ_ILP64) # these link Debian's 32-bit LAPACK
    return()
endif()
foreach(name IN ITEMS
        musl old_systems processors thread_choice thread_guest thread_places thread_sanitizer
        thread_stacks thread_valgrind threaded_blas threaded_mkl)
    add_script(${name})
endforeach()
# A plain tests/run leaves these to CI.
set_property(TEST old_systems thread_valgrind APPEND PROPERTY LABELS slow)
