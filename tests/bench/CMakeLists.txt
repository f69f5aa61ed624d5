# Built only on request: tests/bench/run does so.
enable_language(CXX)
find_package(Eigen3 REQUIRED NO_MODULE)

function(add_benchmark name eigen_flags)
    add_executable(${name} bench.c eigen_peer.cpp)
    target_compile_options(${name} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:-O3;-DNDEBUG;${eigen_flags}>")
    target_link_libraries(${name} PRIVATE test_support Eigen3::Eigen)
endfunction()

add_benchmark(bench -march=native)
if(SLICOT_LSQ_TARGET_IS_X86_64)
    add_benchmark(bench_avx2 "-march=native;-mno-avx512f")
    add_benchmark(bench_sse -march=nehalem)
endif()
