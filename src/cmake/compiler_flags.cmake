# How each compiler builds the target slicot_lsq.

include(CheckCCompilerFlag)
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" SLICOT_LSQ_TARGET_IS_X86_64)
check_symbol_exists(__aarch64__ "" SLICOT_LSQ_TARGET_IS_AARCH64)

set(family ${CMAKE_C_COMPILER_ID})
if(family MATCHES "Clang|IntelLLVM")
    set(family LLVM)
endif()
set(is_like_gcc OFF)
if(family MATCHES "^(GNU|LLVM)$" AND NOT MSVC)
    set(is_like_gcc ON)
endif()

# A source's own options come last, after a parent project's.
function(_slicot_lsq_add_flags list)
    set_property(SOURCE ${slicot_lsq_${list}} APPEND PROPERTY COMPILE_OPTIONS ${ARGN})
endfunction()

# Sets the variable to the option, for each configuration whose flags match the pattern.
function(_slicot_lsq_option_against pattern option variable)
    get_directory_property(inherited COMPILE_OPTIONS)
    get_directory_property(inherited_link LINK_OPTIONS)
    set(found)
    if("${CMAKE_C_FLAGS} ${CMAKE_SHARED_LINKER_FLAGS} ${inherited} ${inherited_link}" MATCHES ${pattern})
        set(found ${option})
    endif()
    foreach(type IN LISTS CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES)
        string(TOUPPER "${type}" upper)
        if("${CMAKE_C_FLAGS_${upper}} ${CMAKE_SHARED_LINKER_FLAGS_${upper}}" MATCHES ${pattern})
            list(APPEND found "$<$<CONFIG:${type}>:${option}>")
        endif()
    endforeach()
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

# ---- IEEE arithmetic ----
# Only the multiply-adds written as such are fused, and sqrt is one instruction. Unlike gcc, LLVM
# would compute both arms of a guard, and so raise flags that callers trap.

set(slicot_lsq_ieee_flags -fno-fast-math -ffp-contract=off -fno-math-errno)
if(family STREQUAL "LLVM")
    list(APPEND slicot_lsq_ieee_flags -ffp-exception-behavior=maytrap)
    if(MSVC)
        list(TRANSFORM slicot_lsq_ieee_flags PREPEND /clang:)
    endif()
    if(CMAKE_C_COMPILER_ID STREQUAL "IntelLLVM" AND MSVC)
        list(PREPEND slicot_lsq_ieee_flags /fp:precise /Qftz-)
    elseif(CMAKE_C_COMPILER_ID STREQUAL "IntelLLVM")
        list(PREPEND slicot_lsq_ieee_flags -fp-model=precise -no-ftz)
    endif()
elseif(family STREQUAL "MSVC")
    set(slicot_lsq_ieee_flags /fp:strict)
elseif(NOT family STREQUAL "GNU")
    set(slicot_lsq_ieee_flags)
    message(WARNING "slicot_lsq does not know the compiler '${CMAKE_C_COMPILER_ID}'. It may give "
        "wrong results unless CMAKE_C_FLAGS asks for IEEE arithmetic: no reordered, fused or "
        "speculated operations, and no flushing to zero. Check the build with tests/run.")
endif()
_slicot_lsq_add_flags(sources ${slicot_lsq_ieee_flags})

if(is_like_gcc)
    # -Ofast also allows stores that race, and fast math at link time makes a shared library set
    # flush-to-zero for the whole process. Only a later -O takes back -Ofast.
    _slicot_lsq_option_against(-Ofast -O3 undo)
    _slicot_lsq_add_flags(sources ${undo})
    target_link_options(slicot_lsq PRIVATE ${undo})
    target_link_options(slicot_lsq PRIVATE -fno-fast-math -fno-unsafe-math-optimizations)
endif()

# ---- Language and warnings ----

if(family STREQUAL "MSVC")
    if(MSVC_VERSION LESS 1935)
        message(FATAL_ERROR "slicot_lsq needs C11 atomics: Visual Studio 2022 17.5, or clang-cl")
    endif()
    target_compile_options(slicot_lsq PRIVATE /experimental:c11atomics)
endif()
if(MSVC)
    target_compile_definitions(slicot_lsq PRIVATE _CRT_SECURE_NO_WARNINGS) # for getenv
endif()
if(is_like_gcc AND SLICOT_LSQ_WERROR)
    target_compile_options(slicot_lsq PRIVATE -Wall -Wextra -Wconversion -Wpedantic -Wshadow
        -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wvla -Werror)
    if(MINGW) # its isnan has a branch for float
        target_compile_options(slicot_lsq PRIVATE -Wno-float-conversion)
    endif()
endif()

# ---- Speed ----

if(is_like_gcc) # a parent project that names no build type still gets an optimized library
    target_compile_options(slicot_lsq PRIVATE $<$<CONFIG:>:-O3>)
endif()

# Short loops run fewer times than repay a vector loop's set-up or a call of memset.
if(family STREQUAL "GNU")
    _slicot_lsq_add_flags(short_loops -fno-tree-vectorize -fno-tree-loop-distribute-patterns)
elseif(is_like_gcc)
    _slicot_lsq_add_flags(short_loops -fno-vectorize -fno-unroll-loops)
endif()

# Further copies of a loop, for a stride of one or for each way that a test in it can go, would add
# a tenth to the code and no speed.
if(family STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 9)
    target_compile_options(slicot_lsq PRIVATE
        -fno-version-loops-for-strides -fno-unswitch-loops -fno-split-loops)
endif()

if(family STREQUAL "GNU" AND SLICOT_LSQ_TARGET_IS_X86_64)
    # gcc would clear each small struct with "rep stos", a tenth of a tiny solve's time.
    target_compile_options(slicot_lsq PRIVATE
        -mmemset-strategy=vector_loop:256:noalign,libcall:-1:noalign)
    # Dirty upper halves of the vector registers would slow the caller's SSE code. gcc clears them
    # only with its expensive optimizations, and never when it optimizes for size.
    _slicot_lsq_option_against(-O[sz] -O2 not_for_size)
    _slicot_lsq_add_flags(avx_kernels -mvzeroupper -fexpensive-optimizations ${not_for_size})
    if(WIN32 OR CYGWIN) # see kernels.h; the option came with binutils 2.38
        check_c_compiler_flag(-Wa,-muse-unaligned-vector-move SLICOT_LSQ_HAS_UNALIGNED_MOVES)
    endif()
    if(SLICOT_LSQ_HAS_UNALIGNED_MOVES)
        target_compile_options(slicot_lsq PRIVATE -Wa,-muse-unaligned-vector-move)
        target_compile_definitions(slicot_lsq PRIVATE SLICOT_LSQ_UNALIGNED_MOVES)
    endif()
endif()

if(family STREQUAL "GNU" AND SLICOT_LSQ_TARGET_IS_AARCH64)
    # gcc would move a tile's loads so early that its sums no longer fit the registers.
    _slicot_lsq_add_flags(neon_kernels -fno-schedule-insns)
endif()
