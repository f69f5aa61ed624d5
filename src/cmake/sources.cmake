# The library's sources. compiler_flags.cmake gives each of these lists its own options.
set(slicot_lsq_short_loops
    src/api/describe.c src/api/mb02qd.c src/api/mb02qy.c src/api/mb03od.c src/api/mb03oy.c
    src/api/solve.c src/api/solve_factored.c src/engines/lapack_engine.c
    src/engines/lapack_truncated_qr.c src/engines/tuned_engine.c src/engines/tuned_run.c
    src/householder/apply_qt.c src/householder/back_substitution.c src/householder/catch_up.c
    src/householder/scalar_rz.c
    src/qr/pivoted_qr.c src/qr/rank_estimator.c src/qr/scalar_steps.c src/qr/steps_across.c
    src/qr/steps_down.c
    src/solver/factored.c src/solver/least_squares.c src/solver/minimum_norm.c)
set(slicot_lsq_avx_kernels src/kernels/avx2.c src/kernels/avx512.c)
set(slicot_lsq_neon_kernels src/kernels/neon.c)
set(slicot_lsq_sources ${slicot_lsq_short_loops} ${slicot_lsq_avx_kernels} ${slicot_lsq_neon_kernels}
    src/householder/reflector.c src/householder/rz.c
    src/kernels/dispatch.c src/kernels/generic.c src/kernels/magnitudes.c
    src/qr/waiting.c src/runtime/settings.c
    src/threads/allowance.c src/threads/shared_kernels.c src/threads/team.c)
