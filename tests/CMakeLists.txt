set(SLICOT_LSQ_DATA_DIR "" CACHE PATH "Public test data; docs/testing.md lists the files")
option(SLICOT_LSQ_FORBID_SKIPS "A test that lacks a package or data fails" OFF)
option(SLICOT_LSQ_BENCHMARK "Build the benchmark, which needs Eigen and a C++ compiler" OFF)
set(SLICOT_LSQ_TESTED_LIBRARY slicot_lsq CACHE STRING
    "What the C tests link: this build's target, or an archive from elsewhere and its libraries")

if(CMAKE_C_COMPILER_ID STREQUAL "IntelLLVM")
    add_compile_options("$<$<COMPILE_LANGUAGE:C>:-fp-model=precise;-no-ftz>")
    add_link_options(-no-ftz)
endif()

if(SLICOT_LSQ_ILP64)
    set(tmglib_name tmglib64)
else()
    set(tmglib_name tmglib)
endif()
find_library(CMOCKA_LIBRARY cmocka)
find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(TMGLIB_LIBRARY ${tmglib_name})
find_package(Threads REQUIRED)

# add_check(NAME LABELS COMMAND...): exit status 77 is a skip.
function(add_check name labels)
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES LABELS "${labels}")
    if(NOT SLICOT_LSQ_FORBID_SKIPS)
        set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
    endif()
endfunction()

if(BUILD_SHARED_LIBS OR NOT SLICOT_LSQ_MANGLING STREQUAL "underscore" OR slicot_lsq_affixes
   OR NOT CMOCKA_LIBRARY OR NOT CMOCKA_INCLUDE_DIR OR NOT TMGLIB_LIBRARY)
    set(reason "the tests need a static build with the default symbols, cmocka and ${tmglib_name}")
    message(STATUS "Skipping: ${reason}")
    add_check(suite "" sh -c "echo 'skipped: ${reason}' && exit 77")
    return()
endif()

include(c_tests.cmake)

# ---- Scripts that build and run whole programs ----

if(CMAKE_CROSSCOMPILING OR WIN32)
    return()
endif()

set(environment SOURCE=${PROJECT_SOURCE_DIR} BUILD=${PROJECT_BINARY_DIR}
    ARCHIVE=$<TARGET_FILE:slicot_lsq> CC=${CMAKE_C_COMPILER} FC=gfortran CXX=c++)

# add_script(NAME [SETTING]...): runs NAME.sh of the current folder, with that folder's labels.
function(add_script name)
    set(command bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
    foreach(setting IN LISTS ARGN)
        add_check_for(${setting} ${name} "${labels}" ${command})
    endforeach()
    if(NOT ARGN)
        add_check(${name} "${labels}" ${command})
        set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
    endif()
endfunction()

# Each has its own label. All but the last are also "programs".
foreach(folder IN ITEMS programs hosts clients checks packaging)
    set(labels ${folder})
    if(NOT folder MATCHES "programs|packaging")
        list(APPEND labels programs)
    endif()
    add_subdirectory(${folder})
endforeach()

if(SLICOT_LSQ_BENCHMARK)
    add_subdirectory(bench)
endif()
