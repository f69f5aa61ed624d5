# The shared library is versioned, exports only the public symbols and takes over when preloaded.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"

build_project "$SOURCE" shared -DBUILD_SHARED_LIBS=ON -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None
library=$WORK/shared/libslicot_lsq.so
objdump -p "$library" | grep 'SONAME *libslicot_lsq\.so\.1$' || fail "no version in the soname"
nm --dynamic --defined-only "$library" | awk '{ print $3 }' | LC_ALL=C sort |
    diff - "$SOURCE/tests/packaging/exports.txt" || fail "the exports are not the public symbols"

quietly cmake --install shared --prefix "$WORK/prefix"
consumer in_c 1 C "${C_EXAMPLE[@]}"
build_project in_c in_c/build -DCMAKE_PREFIX_PATH="$WORK/prefix"
solves_published_example in_c/build/app

needs_commands "$FC"
fetch_indirect_caller
"$FC" -std=legacy TAB01ND.f -lslicot -llapack -lblas -o existing
LD_PRELOAD=$library uses_ours_indirectly ./existing

consumer indirect 1 Fortran TAB01ND.f
sed -i 's/slicot_lsq::slicot_lsq/slicot &/' indirect/CMakeLists.txt
build_project indirect indirect/build -DCMAKE_PREFIX_PATH="$WORK/prefix"
uses_ours_indirectly indirect/build/app
