# The pkg-config file serves every tool that reads it, from a private prefix.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands "$FC" pkg-config
needs_libraries lapack/liblapack.a blas/libblas.a
fetch_indirect_caller
"$FC" -std=legacy -c TAB01ND.f

mkdir app
cp "${C_EXAMPLE[@]}" app
cat >app/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(app C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LSQ REQUIRED IMPORTED_TARGET slicot_lsq)
add_executable(app mb02qd_example.c list_input.c)
target_link_libraries(app PRIVATE PkgConfig::LSQ)
END
cat >app/meson.build <<'END'
project('app', 'c')
executable('app', 'mb02qd_example.c', 'list_input.c', dependencies: dependency('slicot_lsq'))
END

# install_as NAME CMAKE_OPTION...: sets flags.
install_as() {
    build_project "$SOURCE" build -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None \
        -DSLICOT_LSQ_KERNELS=generic -DCMAKE_INSTALL_LIBDIR=lib "${@:2}"
    quietly cmake --install build --prefix "$WORK/$1"
    export PKG_CONFIG_PATH=$WORK/$1/lib/pkgconfig LD_LIBRARY_PATH=$WORK/$1/lib:${LD_LIBRARY_PATH:-}
    read -ra flags < <(pkg-config --cflags --libs slicot_lsq)
}

for shared in OFF ON; do
    install_as prefix_$shared -DBUILD_SHARED_LIBS=$shared
    build_project app by_cmake_$shared
    solves_published_example by_cmake_$shared/app
    "$FC" TAB01ND.o "${flags[@]}" "${flags[@]}" -lslicot -o twice
    uses_ours_indirectly ./twice
done

install_as named -DBUILD_SHARED_LIBS=OFF \
    -DLAPACK_LIBRARIES="$("$CC" -print-file-name=lapack/liblapack.a)" \
    -DBLAS_LIBRARIES="$("$CC" -print-file-name=blas/libblas.a)"
"$FC" -I"$SOURCE/include" "${C_EXAMPLE[@]:0:2}" "${flags[@]}" -o named_lapack
solves_published_example ./named_lapack

# The archive wins even over a shared SLICOT that stands before it.
export PKG_CONFIG_PATH=$WORK/prefix_OFF/lib/pkgconfig
"$FC" TAB01ND.o -lslicot $(pkg-config --libs slicot_lsq) -o late
uses_ours_indirectly ./late

needs_commands meson
for shared in OFF ON; do
    PKG_CONFIG_PATH=$WORK/prefix_$shared/lib/pkgconfig quietly meson setup by_meson_$shared app
    quietly meson compile -C by_meson_$shared
    solves_published_example by_meson_$shared/app
done
