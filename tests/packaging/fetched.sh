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
options+=(-DSLICOT_LSQ_KERNELS=generic)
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
grep -q '"command".* -O3 .*kernels/generic' $commands || fail "the library is not optimized"
quietly cmake --install in_c/build --prefix "$WORK/prefix"
[[ ! -e prefix ]] || fail "the parent installs our files"

fetch_indirect_caller
consumer in_fortran 3 Fortran TAB01ND.f
sed -i 's/slicot_lsq::slicot_lsq/slicot &/' in_fortran/CMakeLists.txt
# It also builds a project that caches BUILD_SHARED_LIBS, as SLICOT's does, and is configured twice.
doc_block docs/linking.md#from-cmake cmake 4 >enclosed
sed -i -e '/^FetchContent_MakeAvailable/{r enclosed' -e 'd}' -e '$a add_subdirectory(other)' \
    in_fortran/CMakeLists.txt
mkdir in_fortran/other
touch in_fortran/other/empty.f
printf '%s\n' 'option(BUILD_SHARED_LIBS "" ON)' 'add_library(other empty.f)' >in_fortran/other/CMakeLists.txt
quietly cmake -S in_fortran -B in_fortran/build "${options[@]}" -DCMAKE_BUILD_TYPE=Debug
build_project in_fortran in_fortran/build
[[ -f in_fortran/build/_deps/slicot_lsq-build/libslicot_lsq.a ]] || fail "the library is not static"
[[ -f in_fortran/build/other/libother.so ]] || fail "the other project's choice is lost"
uses_ours_indirectly in_fortran/build/app
