# The pkg-config file serves every tool that reads it, from a private prefix.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands "$FC" pkg-config
needs_libraries lapack/liblapack.a blas/libblas.a
fetch_indirect_caller
"$FC" -std=legacy -c TAB01ND.f

section=docs/linking.md#with-pkg-config
mkdir app
cp "${C_EXAMPLE[@]}" TAB01ND.o app
cat >app/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(app C)
find_package(PkgConfig REQUIRED)
$(doc_code $section 'pkg_check_modules(')
add_executable(app mb02qd_example.c list_input.c)
target_link_libraries(app PRIVATE $(doc_code $section PkgConfig::))
add_executable(indirect TAB01ND.o)
target_link_libraries(indirect PRIVATE $(doc_code $section PkgConfig::) slicot gfortran)
set_target_properties(indirect PROPERTIES LINKER_LANGUAGE C)
END
cat >app/meson.build <<END
project('app', 'c')
lsq = $(doc_code $section 'dependency(')
executable('app', 'mb02qd_example.c', 'list_input.c', dependencies: lsq)
slicot = meson.get_compiler('c').find_library('slicot')
executable('indirect', objects: 'TAB01ND.o', dependencies: [lsq, slicot], link_args: '-lgfortran')
END

# An OpenBLAS that CMake finds and prefers, and that no program could run on.
mkdir openblas
echo 'void sgemm_(void) {} void cheev_(void) {} void dlaic1_(void) { __builtin_trap(); }' >openblas.c
"$CC" -shared -fPIC openblas.c -Wl,-soname,libopenblas.so -o openblas/libopenblas.so
export CMAKE_LIBRARY_PATH=$WORK/openblas
unset BLA_VENDOR

names_plain_lapack() {
    grep -E '^Libs:.* -lslicot_lsq -llapack -lblas( -l?pthread)? -lm$' "$1" || fail "$1: $(<"$1")"
}

# install_as NAME CMAKE_OPTION...: sets flags.
install_as() {
    build_project "$SOURCE" build -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None \
        -DSLICOT_LSQ_KERNELS=generic -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
    quietly cmake --install build --prefix "$WORK/$1"
    export PKG_CONFIG_PATH=$WORK/$1/lib/pkgconfig LD_LIBRARY_PATH=$WORK/$1/lib:${LD_LIBRARY_PATH:-}
    read -ra flags < <(pkg-config --cflags --libs slicot_lsq)
}

for shared in ON OFF; do # the next build then has nothing to compile
    install_as prefix_$shared -DBUILD_SHARED_LIBS=$shared
    grep -qF "$WORK/openblas/libopenblas.so" build/CMakeCache.txt || fail "CMake does not find OpenBLAS"
    names_plain_lapack prefix_$shared/lib/pkgconfig/slicot_lsq.pc
    [[ $shared == OFF || $(readelf -d prefix_ON/lib/libslicot_lsq.so) != *openblas* ]] ||
        fail "the shared library brings OpenBLAS in"
    build_project app by_cmake_$shared
    solves_published_example by_cmake_$shared/app
    uses_ours_indirectly by_cmake_$shared/indirect
    "$FC" TAB01ND.o "${flags[@]}" "${flags[@]}" -lslicot -o twice
    uses_ours_indirectly ./twice
done

if command -v dpkg-deb >/dev/null; then
    quietly cpack --config build/CPackConfig.cmake -G DEB -B "$WORK"
    dpkg-deb --extract libslicot-lsq-dev_*.deb package
    names_plain_lapack package/usr/lib/pkgconfig/slicot_lsq.pc
fi

for choice in BLA_VENDOR=OpenBLAS {LAPACK,BLAS}_LIBRARIES="$WORK/openblas/libopenblas.so"; do
    quietly cmake -S "$SOURCE" -B "by_${choice%%=*}" -DBUILD_TESTING=OFF -D"$choice"
    grep '^Libs:.* -lopenblas' "by_${choice%%=*}/slicot_lsq.pc" || fail "$choice is overruled"
done

install_as named -DBUILD_SHARED_LIBS=OFF \
    -DLAPACK_LIBRARIES="$("$CC" -print-file-name=lapack/liblapack.a)" \
    -DBLAS_LIBRARIES="$("$CC" -print-file-name=blas/libblas.a)"
"$FC" -I"$SOURCE/include" "${C_EXAMPLE[@]:0:2}" "${flags[@]}" -o named_lapack
solves_published_example ./named_lapack

# The archive wins even over a shared SLICOT that stands before it.
export PKG_CONFIG_PATH=$WORK/prefix_OFF/lib/pkgconfig
read -ra flags < <(pkg-config --libs slicot_lsq)
"$FC" TAB01ND.o -lslicot "${flags[@]}" -o late
uses_ours_indirectly ./late

needs_commands meson
for shared in OFF ON; do
    PKG_CONFIG_PATH=$WORK/prefix_$shared/lib/pkgconfig quietly meson setup by_meson_$shared app
    quietly meson compile -C by_meson_$shared
    solves_published_example by_meson_$shared/app
    uses_ours_indirectly by_meson_$shared/indirect
done

# Meson says that the file is missing, and does not take the CMake package for it.
if ! PKG_CONFIG_PATH='' pkg-config --exists slicot_lsq; then
    ! PKG_CONFIG_PATH='' CMAKE_PREFIX_PATH=$WORK/prefix_OFF meson setup by_package app >log ||
        fail "Meson takes the CMake package"
    grep 'Dependency "slicot_lsq" not found' log || fail "$(<log)"
fi
