cmake_minimum_required(VERSION 3.21)
project(slicot_lsq VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Fast replacements for SLICOT's rank-deficient least-squares routines")

option(SLICOT_LSQ_ILP64 "Use 64-bit INTEGER, as LAPACK and every caller then must" OFF)
set(SLICOT_LSQ_MANGLING underscore CACHE STRING
    "Fortran symbol names, the library's and LAPACK's: underscore, lower or upper")
set_property(CACHE SLICOT_LSQ_MANGLING PROPERTY STRINGS underscore lower upper)

if(PROJECT_IS_TOP_LEVEL)
    option(BUILD_SHARED_LIBS "Build a shared library instead of the archive" OFF)
    option(BUILD_TESTING "Build the tests and examples" ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
endif()
option(SLICOT_LSQ_INSTALL "Install the library and its package files" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(src/cmake/headers.cmake)
include(src/cmake/library.cmake)
if(SLICOT_LSQ_INSTALL)
    include(src/cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
    enable_testing()
    add_subdirectory(examples)
    add_subdirectory(tests)
endif()
