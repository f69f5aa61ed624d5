# Copies the header and the Fortran module with the build's choices written in. The originals hold
# the defaults, so they also serve as they stand.

set(name_underscore "lower##_")
set(name_lower "lower")
set(name_upper "UPPER")
if(NOT DEFINED name_${SLICOT_LSQ_MANGLING})
    message(FATAL_ERROR "SLICOT_LSQ_MANGLING must be underscore, lower or upper")
endif()

set(slicot_lsq_symbols mb02qd mb02qy mb03od mb03oy)
if(SLICOT_LSQ_MANGLING STREQUAL "underscore")
    list(TRANSFORM slicot_lsq_symbols APPEND _)
elseif(SLICOT_LSQ_MANGLING STREQUAL "upper")
    list(TRANSFORM slicot_lsq_symbols TOUPPER)
endif()

foreach(file IN ITEMS slicot_lsq.h slicot_lsq.f90)
    set(original ${PROJECT_SOURCE_DIR}/include/${file})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
    file(READ ${original} text)
    string(REPLACE "UPPER) lower##_" "UPPER) ${name_${SLICOT_LSQ_MANGLING}}" text "${text}")
    if(SLICOT_LSQ_ILP64)
        string(REPLACE "define SLICOT_LSQ_ILP64 0" "define SLICOT_LSQ_ILP64 1" text "${text}")
        string(REPLACE "int32" "int64" text "${text}")
    endif()
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/include/${file} CONTENT "@text@" @ONLY)
endforeach()

set(slicot_lsq_FORTRAN_MODULE ${PROJECT_BINARY_DIR}/include/slicot_lsq.f90
    CACHE INTERNAL "Source of the Fortran module")
