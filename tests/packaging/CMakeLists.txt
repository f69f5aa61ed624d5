# The ways to build, install and link the library.

if(SLICOT_LSQ_ILP64) # these link Debian's 32-bit LAPACK
    return()
endif()
set(rebuilding
    fast_math fetched identity ilp64 kernels linkers manglings manual pkg_config plain_ctest
    renamed_lapack shared without_cmake)
foreach(name IN ITEMS installed packages ${rebuilding})
    add_script(${name})
endforeach()
# A plain tests/run leaves these to CI.
set_property(TEST ${rebuilding} APPEND PROPERTY LABELS slow)
set_tests_properties(installed packages PROPERTIES RESOURCE_LOCK install_manifest)
