# The target slicot_lsq.

if(SLICOT_LSQ_ILP64)
    if(CMAKE_VERSION VERSION_LESS 3.22)
        message(FATAL_ERROR "SLICOT_LSQ_ILP64 needs CMake 3.22 or later")
    endif()
    set(BLA_SIZEOF_INTEGER 8)
else()
    set(BLA_SIZEOF_INTEGER 4)
endif()
# CMake recognizes a LAPACK by its usual symbols, so a renamed one is taken as it is given.
set(slicot_lsq_affixes "${SLICOT_LSQ_LAPACK_PREFIX}${SLICOT_LSQ_LAPACK_SUFFIX}")
include(${CMAKE_CURRENT_LIST_DIR}/plain_lapack.cmake)
if(slicot_lsq_affixes STREQUAL "")
    find_package(LAPACK REQUIRED)
    set(slicot_lsq_lapack LAPACK::LAPACK)
else()
    set(slicot_lsq_lapack ${LAPACK_LIBRARIES})
    if(NOT slicot_lsq_lapack)
        message(WARNING "LAPACK_LIBRARIES is not set: programs must link the renamed LAPACK")
    endif()
endif()

# A shared library records its LAPACK, and brings it into every program.
if(slicot_lsq_plain_lapack AND BUILD_SHARED_LIBS AND PROJECT_IS_TOP_LEVEL)
    list(TRANSFORM slicot_lsq_plain_lapack REPLACE ".+" "$<BUILD_INTERFACE:\\0>"
         OUTPUT_VARIABLE slicot_lsq_lapack)
    list(APPEND slicot_lsq_lapack $<INSTALL_INTERFACE:LAPACK::LAPACK>)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/sources.cmake)
add_library(slicot_lsq ${slicot_lsq_sources})
add_library(slicot_lsq::slicot_lsq ALIAS slicot_lsq)

set_target_properties(slicot_lsq PROPERTIES
    C_STANDARD 11
    C_STANDARD_REQUIRED ON
    C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden
    POSITION_INDEPENDENT_CODE ON
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(slicot_lsq
    PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
foreach(affix IN ITEMS SLICOT_LSQ_LAPACK_PREFIX SLICOT_LSQ_LAPACK_SUFFIX)
    if(NOT "${${affix}}" MATCHES "^[A-Za-z0-9_]*$")
        message(FATAL_ERROR "${affix} may hold only letters, digits and underscores")
    endif()
    target_compile_definitions(slicot_lsq PRIVATE "${affix}=${${affix}}")
endforeach()
string(TOLOWER "${SLICOT_LSQ_ENGINE}" slicot_lsq_engine)
if(slicot_lsq_engine MATCHES "^(lapack|tuned)$")
    set_property(SOURCE src/runtime/settings.c APPEND PROPERTY
        COMPILE_DEFINITIONS SLICOT_LSQ_ENGINE=${slicot_lsq_engine})
elseif(NOT slicot_lsq_engine STREQUAL "default")
    message(WARNING "SLICOT_LSQ_ENGINE is not lapack, default or tuned, and is ignored")
endif()
if(NOT SLICOT_LSQ_KERNELS MATCHES "^(all|generic|avx2|avx512|neon)$")
    message(FATAL_ERROR "SLICOT_LSQ_KERNELS must be all, generic, avx2, avx512 or neon")
endif()
target_compile_definitions(slicot_lsq PRIVATE SLICOT_LSQ_KERNELS=${SLICOT_LSQ_KERNELS})
target_link_libraries(slicot_lsq PUBLIC ${slicot_lsq_lapack} $<$<BOOL:${UNIX}>:m>)

# Most C libraries hold the threads themselves, and then the link line gains nothing.
set(slicot_lsq_thread_flags)
if(SLICOT_LSQ_THREADS AND NOT WIN32)
    find_package(Threads)
endif()
if(SLICOT_LSQ_THREADS AND NOT WIN32 AND CMAKE_USE_PTHREADS_INIT)
    set(slicot_lsq_thread_flags ${CMAKE_THREAD_LIBS_INIT})
    target_link_libraries(slicot_lsq PUBLIC ${slicot_lsq_thread_flags})
elseif(NOT SLICOT_LSQ_THREADS OR NOT WIN32)
    target_compile_definitions(slicot_lsq PRIVATE SLICOT_LSQ_NO_THREADS)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/compiler_flags.cmake)

# A DLL would export every global symbol, hidden or not.
if(WIN32 AND BUILD_SHARED_LIBS)
    set(exports engine kernel set_threads solve solve_factored status_message threads version)
    list(TRANSFORM exports PREPEND slicot_lsq_)
    string(JOIN "\n" exports EXPORTS ${slicot_lsq_symbols} ${exports})
    file(CONFIGURE OUTPUT slicot_lsq.def CONTENT "@exports@\n" @ONLY)
    target_sources(slicot_lsq PRIVATE ${PROJECT_BINARY_DIR}/slicot_lsq.def)
endif()

# A program that reaches a routine only through SLICOT has no reference to it when the linker passes
# this library, and would get SLICOT's. So the library also goes first on the link line, with its
# routines asked for by name.
list(TRANSFORM slicot_lsq_symbols PREPEND "--undefined=" OUTPUT_VARIABLE wanted)
list(JOIN wanted "," wanted)
set(library_file "$<TARGET_LINKER_FILE:$<TARGET_NAME:slicot_lsq>>")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    # CMake drops an option that repeats another target's, so both of ours name a routine.
    list(GET slicot_lsq_symbols 0 first)
    target_link_options(slicot_lsq INTERFACE "LINKER:${wanted},--push-state,--no-as-needed"
        ${library_file} "LINKER:--pop-state,--undefined=${first}")
elseif(MINGW)
    target_link_options(slicot_lsq INTERFACE "LINKER:${wanted}" ${library_file})
elseif(MSVC)
    set(decoration)
    if(CMAKE_SIZEOF_VOID_P EQUAL 4)
        set(decoration _)
    endif()
    list(TRANSFORM slicot_lsq_symbols PREPEND "LINKER:/INCLUDE:${decoration}" OUTPUT_VARIABLE wanted)
    target_link_options(slicot_lsq INTERFACE ${wanted} ${library_file})
elseif(APPLE) # its linker takes each symbol from the first library that has it
    target_link_options(slicot_lsq INTERFACE ${library_file})
endif()
