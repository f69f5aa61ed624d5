# cmake -DPROGRAM=... [-DINPUT=FILE] -DEXPECTED=FILE [-DEMULATOR=...] -P regression_test.cmake
# In each setting, the program prints the expected text and nothing on standard error.
cmake_minimum_required(VERSION 3.21)

# Line ends, and the sign of a printed zero, do not count.
function(normalize variable)
    string(REPLACE "\r" "" text "${${variable}}")
    string(REGEX REPLACE "-(0\\.0+[ \n])" " \\1" text "${text}")
    set(${variable} "${text}" PARENT_SCOPE)
endfunction()

file(READ "${EXPECTED}" expected)
normalize(expected)
if(INPUT)
    set(redirection INPUT_FILE "${INPUT}")
endif()

foreach(setting IN ITEMS lapack default tuned)
    set(ENV{SLICOT_LSQ_ENGINE} ${setting})
    execute_process(COMMAND ${EMULATOR} "${PROGRAM}" ${redirection}
                    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE errors)
    normalize(output)
    if(EMULATOR AND status EQUAL 0) # it may have remarks of its own
        set(errors "")
    endif()
    if(NOT status EQUAL 0 OR NOT errors STREQUAL "" OR NOT output STREQUAL expected)
        message("Expected:\n${expected}\nPrinted, with exit status ${status}:\n${output}${errors}")
        message(FATAL_ERROR "With SLICOT_LSQ_ENGINE=${setting}, the result is not ${EXPECTED}")
    endif()
endforeach()
