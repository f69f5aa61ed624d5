# FetchContent gives the target, builds nothing else and leaves the parent's settings alone.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands git "$FC"

mkdir origin
cp -r "$SOURCE"/{CMakeLists.txt,include,src,tests,examples} origin
git -C origin init --quiet --initial-branch=main
git -C origin add .
git -C origin -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
    commit --quiet --message=snapshot
options=(-DSLICOT_LSQ_URL="file://$WORK/origin" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DBUILD_TESTING=ON)
# The flags are checked as CMake records them, so the compiler can be spared the optimization.
options+=(-DCMAKE_C_COMPILER_LAUNCHER="bash;$WORK/unoptimized")
echo 'exec "$@" -O0' >unoptimized

consumer in_c 3 C "${C_EXAMPLE[@]}"
build_project in_c in_c/build "${options[@]}"
solves_published_example in_c/build/app

commands=in_c/build/compile_commands.json
grep -qx 'CMAKE_BUILD_TYPE:STRING=' in_c/build/CMakeCache.txt || fail "the build type was changed"
! grep -E '"command".*app\.dir' $commands | grep -E ' -(O|f|m|W|D|std)' || fail "flags leak"
! grep -E '"file".*slicot_lsq-src/(tests|examples)' $commands || fail "more than the library is built"
grep -q '"command".* -O3 .*fused_steps' $commands || fail "the library is not optimized"
quietly cmake --install in_c/build --prefix "$WORK/prefix"
[[ ! -e prefix ]] || fail "the parent installs our files"

fetch_indirect_caller
consumer in_fortran 3 Fortran TAB01ND.f
sed -i 's/slicot_lsq::slicot_lsq/slicot &/' in_fortran/CMakeLists.txt
build_project in_fortran in_fortran/build "${options[@]}" -DCMAKE_BUILD_TYPE=Debug
uses_ours_indirectly in_fortran/build/app
