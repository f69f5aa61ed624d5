function(add_example name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE slicot_lsq::slicot_lsq)
    set_target_properties(${name} PROPERTIES Fortran_MODULE_DIRECTORY ${name}_modules)
    if(SLICOT_LSQ_ILP64)
        target_compile_options(${name} PRIVATE
            $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-fdefault-integer-8>)
    endif()
endfunction()

add_example(mb02qd_example_c mb02qd_example.c list_input.c)
add_example(arx_order arx_order.c)
if(CMAKE_Fortran_COMPILER_LOADED)
    add_example(mb02qd_example_fortran mb02qd_example.f)
    add_example(torque_sharing torque_sharing.f90 ${slicot_lsq_FORTRAN_MODULE})

    find_package(MPI QUIET COMPONENTS Fortran)
    find_library(SCALAPACK_LIBRARY NAMES scalapack scalapack-openmpi scalapack-mpich)
    if(MPI_Fortran_FOUND AND SCALAPACK_LIBRARY AND NOT SLICOT_LSQ_ILP64)
        add_example(distributed distributed.f90 ${slicot_lsq_FORTRAN_MODULE})
        target_link_libraries(distributed PRIVATE ${SCALAPACK_LIBRARY} MPI::MPI_Fortran)
    endif()
endif()

# ---- The regression test, which needs only CMake ----

# add_skipped_test(WHAT REASON): the reason is in the name, since a plain ctest shows nothing else.
function(add_skipped_test what reason)
    set(name "${what}: ${reason}")
    add_test(NAME "${name}" COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
    if(SLICOT_LSQ_FORBID_SKIPS)
        set_tests_properties("${name}" PROPERTIES FAIL_REGULAR_EXPRESSION skipped)
    else()
        set_tests_properties("${name}" PROPERTIES SKIP_REGULAR_EXPRESSION skipped)
    endif()
endfunction()

# add_regression_test(NAME PROGRAM EXPECTED [INPUT]), with files of data/.
function(add_regression_test name program expected)
    if(NOT TARGET ${program})
        return()
    endif()
    set(data ${CMAKE_CURRENT_SOURCE_DIR}/data)
    list(TRANSFORM ARGN PREPEND ${data}/ OUTPUT_VARIABLE input)
    add_test(NAME regression.${name}
        COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${program}> -DINPUT=${input}
                -DEXPECTED=${data}/${expected} "-DEMULATOR=${emulator}"
                -P ${CMAKE_CURRENT_SOURCE_DIR}/regression_test.cmake
        WORKING_DIRECTORY $<TARGET_FILE_DIR:slicot_lsq>) # where Windows finds the DLL
    set_tests_properties(regression.${name} PROPERTIES LABELS "regression;programs")
endfunction()

set(emulator)
if(CMAKE_CROSSCOMPILING)
    set(emulator ${CMAKE_CROSSCOMPILING_EMULATOR})
    if(NOT emulator)
        add_skipped_test(regression "needs CMAKE_CROSSCOMPILING_EMULATOR")
        return()
    endif()
endif()

file(GLOB problems CONFIGURE_DEPENDS data/*.dat)
foreach(language IN ITEMS c fortran)
    foreach(file IN LISTS problems)
        cmake_path(GET file STEM LAST_ONLY problem)
        add_regression_test(${language}.${problem} mb02qd_example_${language} ${problem}.res ${problem}.dat)
    endforeach()
endforeach()
# The plant's own order and coefficients.
add_regression_test(arx_order arx_order arx_order.res)
# The rows of the spin axes are orthogonal, so the least effort is (0.5, 0.25, -0.5, -0.25) + 0.5.
# The null space is spanned by (1, -1, 1, -1).
add_regression_test(torque_sharing torque_sharing torque_sharing.res)
