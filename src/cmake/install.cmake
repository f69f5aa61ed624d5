# Installation, the CMake package, the pkg-config file and CPack. No file names the prefix.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/slicot_lsq)

install(TARGETS slicot_lsq EXPORT slicot_lsq-targets)
install(FILES ${PROJECT_BINARY_DIR}/include/slicot_lsq.h ${PROJECT_BINARY_DIR}/include/slicot_lsq.f90
        TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(EXPORT slicot_lsq-targets NAMESPACE slicot_lsq:: DESTINATION ${package_dir})
configure_package_config_file(src/cmake/slicot_lsq-config.cmake.in slicot_lsq-config.cmake
                              INSTALL_DESTINATION ${package_dir}
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR
                              NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(slicot_lsq-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/slicot_lsq-config.cmake
              ${PROJECT_BINARY_DIR}/slicot_lsq-config-version.cmake
        DESTINATION ${package_dir})

# pkg-config cannot put a library first, so it has the library linked wherever that stands. The
# plain -l is for tools that look the file up themselves.
set(pc_library -lslicot_lsq)
get_target_property(library_type slicot_lsq TYPE)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND library_type STREQUAL "SHARED_LIBRARY")
    string(PREPEND pc_library "-Wl,--push-state,--no-as-needed,\${libdir}/libslicot_lsq.so,--pop-state ")
elseif(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    set(objects mb02qd mb02qy mb03od mb03oy)
    list(TRANSFORM objects PREPEND --undefined=slicot_lsq_with_)
    list(JOIN objects "," objects)
    string(PREPEND pc_library "-Wl,${objects} ")
endif()

# The plain LAPACK or else the one that was found, as -l flags, with -L for a folder that the
# linker does not search.
set(pc_items ${LAPACK_LIBRARIES})
foreach(item IN LISTS BLAS_LIBRARIES) # a LAPACK that was named, not found, lacks them
    if(NOT item IN_LIST LAPACK_LIBRARIES)
        list(APPEND pc_items ${item})
    endif()
endforeach()
if(slicot_lsq_plain_lapack)
    set(pc_items ${slicot_lsq_plain_lapack})
endif()
set(pc_lapack)
foreach(item IN LISTS pc_items)
    if(item MATCHES "^[A-Za-z0-9_]+$")
        set(item -l${item})
    endif()
    if(item MATCHES "^(/.*)/([^/]+)\\.framework/?$") # Apple's Accelerate
        set(item "-framework ${CMAKE_MATCH_2}")
        set(folder ${CMAKE_MATCH_1})
        if(NOT folder MATCHES "/System/Library/Frameworks$")
            list(APPEND pc_lapack -F${folder})
        endif()
    elseif(item MATCHES "^(/.*)/lib([^/]+)\\.(a|so|dylib)$")
        if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
            list(APPEND pc_lapack -L${CMAKE_MATCH_1})
        endif()
        set(item -l${CMAKE_MATCH_2})
    endif()
    list(APPEND pc_lapack ${item})
endforeach()
list(APPEND pc_lapack ${slicot_lsq_thread_flags})
list(JOIN pc_lapack " " pc_lapack)
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(src/cmake/slicot_lsq.pc.in slicot_lsq.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/slicot_lsq.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ DEB)
    set(CPACK_PACKAGE_CONTACT "The slicot_lsq developers")
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_NAME libslicot-lsq-dev)
    set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
    set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
        "MB02QD, MB02QY, MB03OD and MB03OY, to be linked in place of SLICOT's.")
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "liblapack-dev | liblapack.so, libblas-dev | libblas.so")
    if(SLICOT_LSQ_ILP64)
        set(CPACK_DEBIAN_PACKAGE_DEPENDS
            "liblapack64-dev | liblapack64.so, libblas64-dev | libblas64.so")
    endif()
    include(CPack)
endif()
