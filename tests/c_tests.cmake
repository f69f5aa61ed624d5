# The tests in C, in every setting and on every kernel that this processor has.

add_library(test_support OBJECT
    support/memory.c support/random.c support/routines.c support/structured_matrices.c
    support/users_matrices.c)
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src
    ${PROJECT_BINARY_DIR}/include)
target_compile_definitions(test_support PUBLIC _GNU_SOURCE EXPECTED_VERSION="${PROJECT_VERSION}")
target_link_libraries(test_support PUBLIC ${TMGLIB_LIBRARY} ${CMAKE_DL_LIBS})

add_library(test_suite OBJECT
    support/calls.c support/checks.c support/climb.c support/errors.c support/families.c
    support/fragile_problems.c support/losses.c support/parts.c support/solution_errors.c
    support/spies.c support/suite.c)
target_link_libraries(test_suite PUBLIC test_support ${CMOCKA_LIBRARY} Threads::Threads)
target_include_directories(test_suite SYSTEM PUBLIC ${CMOCKA_INCLUDE_DIR})

# The functions that the spies stand before.
if(WIN32)
    # MinGW's thread-local storage would call the spy on malloc. No test there has two callers.
    target_compile_definitions(test_support PUBLIC _Thread_local=)
    set(heap_functions malloc free __imp__aligned_malloc __imp__aligned_free)
    set(thread_functions __imp__beginthreadex __imp_GetProcessAffinityMask)
else()
    set(heap_functions malloc free aligned_alloc)
    set(thread_functions pthread_create pthread_join sched_getaffinity)
endif()
list(TRANSFORM heap_functions PREPEND LINKER:--wrap=)
list(TRANSFORM thread_functions PREPEND LINKER:--wrap=)
target_link_options(test_suite INTERFACE ${heap_functions})

include(CheckCSourceRuns)
set(kernels generic)
if(SLICOT_LSQ_TARGET_IS_X86_64)
    foreach(feature IN ITEMS avx2 avx512dq)
        check_c_source_runs("int main(void) { return !__builtin_cpu_supports(\"${feature}\"); }"
                            HOST_HAS_${feature})
        if(HOST_HAS_${feature})
            string(REPLACE dq "" kernel ${feature})
            list(APPEND kernels ${kernel})
        endif()
    endforeach()
elseif(SLICOT_LSQ_TARGET_IS_AARCH64)
    list(APPEND kernels neon)
endif()
if(NOT SLICOT_LSQ_KERNELS STREQUAL "all")
    list(FILTER kernels INCLUDE REGEX "^(generic|${SLICOT_LSQ_KERNELS})$")
endif()

# KERNEL.ENGINE. What the other settings compute with kernels, the tuned one computes too.
list(TRANSFORM kernels APPEND .tuned OUTPUT_VARIABLE tuned_settings)
list(GET kernels -1 widest)
set(settings ${tuned_settings} ${widest}.default ${widest}.lapack)

# add_check_for(SETTING NAME LABEL COMMAND...)
function(add_check_for setting name label)
    string(REPLACE . ";" parts ${setting})
    list(GET parts 0 kernel)
    list(GET parts 1 engine)
    add_check(${name}.${setting} "${label};${parts}" ${ARGN})
    set_tests_properties(${name}.${setting} PROPERTIES
        ENVIRONMENT "${environment};SLICOT_LSQ_KERNEL=${kernel};SLICOT_LSQ_ENGINE=${engine}")
endfunction()

if(NOT WIN32)
    set(needing_posix property/concurrent_callers property/real_time)
endif()
if(NOT WIN32 AND NOT SLICOT_LSQ_ILP64) # Debian's SLICOT has 32-bit integers
    set(needing_slicot property/against_slicot data/public_data)
endif()

# The library with tiny sizes and crossovers, and with its assumptions asserted.
list(TRANSFORM slicot_lsq_sources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE shrunk_sources)
add_library(shrunk STATIC EXCLUDE_FROM_ALL ${shrunk_sources})
get_target_property(dependencies slicot_lsq INTERFACE_LINK_LIBRARIES)
target_link_libraries(shrunk PUBLIC ${dependencies})
foreach(property IN ITEMS INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET shrunk PROPERTY ${property} $<TARGET_PROPERTY:slicot_lsq,${property}>)
endforeach()
target_compile_options(shrunk PRIVATE ${slicot_lsq_ieee_flags})
target_compile_definitions(shrunk PUBLIC SLICOT_LSQ_SHRUNK PRIVATE SLICOT_LSQ_CHECKED)

# add_program(SOURCE SETTING... [LINK LIBRARY...])
function(add_program source)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
    cmake_path(GET source FILENAME name)
    cmake_path(GET source PARENT_PATH label)
    if(shrunk IN_LIST arg_LINK AND NOT SLICOT_LSQ_TESTED_LIBRARY STREQUAL "slicot_lsq")
        return()
    elseif(shrunk IN_LIST arg_LINK)
        set(name shrunk_${name})
        list(APPEND label shrunk)
        set(environment SLICOT_LSQ_NUM_THREADS=2)
    else()
        list(APPEND arg_LINK ${SLICOT_LSQ_TESTED_LIBRARY} ${dependencies})
    endif()
    add_executable(${name} ${source}.c)
    target_link_libraries(${name} PRIVATE test_suite test_support ${arg_LINK})
    foreach(setting IN LISTS arg_UNPARSED_ARGUMENTS)
        add_check_for(${setting} ${name} "${label}" ${name} ${SLICOT_LSQ_DATA_DIR})
    endforeach()
endfunction()

foreach(source IN ITEMS
        unit/arguments unit/convenience unit/corrections unit/fragile_examples unit/large_offsets
        unit/pivots unit/small_entries unit/solutions property/solve_factored
        property/hostile_values property/large_problems property/little_work
        property/random_problems property/same_factors ${needing_posix} ${needing_slicot})
    add_program(${source} ${settings})
    if(source MATCHES "^property|fragile|pivots|small_entries")
        add_program(${source} ${tuned_settings} LINK shrunk)
    endif()
endforeach()
if(SLICOT_LSQ_THREADS)
    add_library(thread_spies OBJECT support/thread_spies.c)
    target_link_libraries(thread_spies PUBLIC test_support)
    target_link_options(thread_spies INTERFACE ${thread_functions})
endif()
add_program(unit/kernels ${tuned_settings})
foreach(build IN ITEMS "" shrunk)
    add_program(property/waiting ${tuned_settings} LINK ${build})
    if(needing_slicot)
        add_program(property/accuracy ${tuned_settings} LINK ${build})
        add_program(property/counted_losses ${tuned_settings} LINK ${build})
        add_program(property/fragile_searches ${tuned_settings} LINK ${build})
        add_program(property/hill_climb ${tuned_settings} LINK ${build})
        add_program(property/independent_parts ${tuned_settings} LINK ${build})
        add_program(property/initial_columns ${tuned_settings} LINK ${build})
        add_program(property/weighted_rows ${tuned_settings} LINK ${build})
    endif()
    if(SLICOT_LSQ_THREADS)
        add_program(property/thread_counts ${tuned_settings} LINK ${build} thread_spies)
    endif()
endforeach()
if(SLICOT_LSQ_THREADS AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING) # QEMU cannot fork with threads
    add_program(property/thread_lives ${widest}.default LINK thread_spies)
endif()
if(needing_slicot AND NOT widest STREQUAL "generic")
    add_check_for(generic.default against_slicot property against_slicot)
endif()
