# The README's three commands run the regression test without cmocka, and say what they skip. With
# cmocka, they still run nothing else.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

cp -r "$SOURCE"/{CMakeLists.txt,LICENSE,README.md,docs,include,src,examples,tests} .
export CMAKE_TOOLCHAIN_FILE=$WORK/settings.cmake CMAKE_BUILD_TYPE=None
CMAKE_BUILD_PARALLEL_LEVEL=$(cores)
export CMAKE_BUILD_PARALLEL_LEVEL
echo 'set(SLICOT_LSQ_KERNELS generic CACHE STRING "to save time")' >settings.cmake
if "$CC" -E -include cmocka.h - </dev/null &>/dev/null; then # CI also runs this with cmocka removed
    printf 'set(CMAKE_FIND_ROOT_PATH%s)\n' " $WORK" '_MODE_INCLUDE ONLY' '_MODE_LIBRARY BOTH' >>settings.cmake
fi

# passes_for LANGUAGE...: exactly those programs have run, on each data file.
passes_for() {
    local language data
    run_block README.md 1 >shown 2>&1 || fail "$(<shown)"
    for language; do
        for data in examples/data/*.dat; do
            echo "$language.$(basename "$data" .dat)"
        done
    done >expected
    sed -nE 's/.*: regression\.((c|fortran)\.[a-z_]+) .* Passed .*/\1/p' shown | diff expected - ||
        fail "$(<shown)"
    ran_only_regression
    grep 'rest of the suite needs cmocka' shown || fail "CMake gives no reason: $(<shown)"
    ctest --test-dir build/release >all
    grep 'rest of the suite: needs cmocka.*(Skipped)' all || fail "no reason is given: $(<all)"
}

# The file "shown" has each test of that label as passed, and no other test.
ran_only_regression() {
    ctest --test-dir build/release --show-only --label-regex '^regression$' |
        sed -nE 's/^ *Test +#[0-9]+: (.*)/\1 Passed/p' >expected
    sed -nE 's/.* Test +#[0-9]+: (.*[^ .]) \.+[ *]+([A-Za-z]+).*/\1 \2/p' shown >actual
    same_output expected actual
}

# fails_after COMMAND...: the test notices that change.
fails_after() {
    "$@"
    ! ctest --test-dir build/release --tests-regex 'c\.published' &>/dev/null || fail "it passes after $*"
    cp "$SOURCE"/examples/data/* examples/data
}

passes_for c fortran
fails_after sed -i 's/7\.8659/7.8658/' examples/data/published.res
fails_after sed -i 's/-0\.0816/ 0.0816/' examples/data/published.res
fails_after truncate --size=0 examples/data/published.dat

# Stand-ins for cmocka and tmglib make CMake list the whole suite, which need not be built.
quietly cmake build/release -DCMOCKA_LIBRARY=cmocka -DCMOCKA_INCLUDE_DIR="$WORK" -DTMGLIB_LIBRARY=tmglib
ctest --test-dir build/release --show-only 2>/dev/null >all
grep -q ': plain_ctest$' all || fail "the whole suite is not listed: $(<all)"
timeout 60 bash -c "$(doc_block README.md sh 1 | grep '^ctest')" >shown 2>&1 || fail "$(<shown)"
ran_only_regression

rm -r build
echo 'set(BUILD_SHARED_LIBS ON CACHE BOOL "")' >>settings.cmake
FC=$WORK/no_compiler passes_for c
ldd build/release/examples/mb02qd_example_c | grep libslicot_lsq.so || fail "the build is not shared"
