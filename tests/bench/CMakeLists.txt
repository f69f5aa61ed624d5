# Built only on request: tests/bench/run does so.
enable_language(CXX)
find_package(Eigen3 REQUIRED NO_MODULE)

add_library(bench_support OBJECT earlier.c lines.c plain_matrices.c problems.c
    ../support/calls.c ../support/families.c)
target_link_libraries(bench_support PUBLIC test_support slicot_lsq Eigen3::Eigen)

function(add_benchmark name eigen_flags)
    add_executable(${name} bench.c blas_probe.c eigen_peer.cpp)
    target_compile_options(${name} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${eigen_flags}>")
    target_link_libraries(${name} PRIVATE bench_support test_support)
    set_property(TARGET ${name} PROPERTY POSITION_INDEPENDENT_CODE ON) # for its weak symbols
endfunction()

add_benchmark(bench -march=native)
if(SLICOT_LSQ_TARGET_IS_X86_64)
    add_benchmark(bench_avx2 "-march=native;-mno-avx512f")
    add_benchmark(bench_sse -march=nehalem)
endif()

add_executable(calls calls.c fixed_eigen.cpp)
set_property(SOURCE fixed_eigen.cpp PROPERTY COMPILE_OPTIONS -march=native)
target_link_libraries(calls PRIVATE bench_support test_support)

add_executable(factored factored.c factored_eigen.cpp)
set_property(SOURCE factored_eigen.cpp PROPERTY COMPILE_OPTIONS -march=native)
target_link_libraries(factored PRIVATE bench_support test_support)

add_executable(serial_share serial_share.c)
target_link_libraries(serial_share PRIVATE test_support slicot_lsq)
target_link_options(serial_share PRIVATE "LINKER:--wrap=slicot_lsq_share_loop")

add_executable(callers_alone slicot_callers.c)
add_executable(callers_relinked slicot_callers.c)
target_link_libraries(callers_alone PRIVATE -l:libslicot.a LAPACK::LAPACK -l:libgfortran.so.5 m)
target_link_libraries(callers_relinked PRIVATE -l:libslicot.a slicot_lsq -l:libgfortran.so.5)
