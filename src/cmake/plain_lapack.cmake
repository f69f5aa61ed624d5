# Sets slicot_lsq_plain_lapack to the files of -llapack -lblas, unless the builder chose a LAPACK or
# they do not link. FindLAPACK prefers OpenBLAS and its like; named in what we install, they would
# displace the BLAS of the user's program. Include this before FindLAPACK sets the same variables.

set(slicot_lsq_plain_lapack)
if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" OR NOT slicot_lsq_affixes STREQUAL ""
   OR NOT "${BLA_VENDOR}$ENV{BLA_VENDOR}" MATCHES "^(All)*$" OR BLA_STATIC OR BLA_PREFER_PKGCONFIG
   OR LAPACK_LIBRARIES OR BLAS_LIBRARIES OR NOT SLICOT_LSQ_MANGLING STREQUAL "underscore")
    return()
endif()

function(slicot_lsq_find_plain_lapack suffix)
    find_library(SLICOT_LSQ_PLAIN_LAPACK${suffix} lapack${suffix})
    find_library(SLICOT_LSQ_PLAIN_BLAS${suffix} blas${suffix})
    mark_as_advanced(SLICOT_LSQ_PLAIN_LAPACK${suffix} SLICOT_LSQ_PLAIN_BLAS${suffix})
    if(NOT SLICOT_LSQ_PLAIN_LAPACK${suffix} OR NOT SLICOT_LSQ_PLAIN_BLAS${suffix})
        return()
    endif()
    include(CheckFunctionExists)
    set(CMAKE_REQUIRED_QUIET ON)
    set(CMAKE_REQUIRED_LIBRARIES ${SLICOT_LSQ_PLAIN_LAPACK${suffix}} ${SLICOT_LSQ_PLAIN_BLAS${suffix}})
    check_function_exists(dgeqp3_ SLICOT_LSQ_PLAIN_LAPACK${suffix}_LINKS)
    if(SLICOT_LSQ_PLAIN_LAPACK${suffix}_LINKS)
        set(slicot_lsq_plain_lapack ${CMAKE_REQUIRED_LIBRARIES} PARENT_SCOPE)
    endif()
endfunction()

if(SLICOT_LSQ_ILP64)
    slicot_lsq_find_plain_lapack(64)
else()
    slicot_lsq_find_plain_lapack("")
endif()
