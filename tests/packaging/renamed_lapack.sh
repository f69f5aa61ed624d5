# SciPy's prefix and Julia's suffix, against reference LAPACKs whose symbols are renamed to match.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands objcopy pkg-config
needs_libraries lapack/liblapack.a blas/libblas.a

# solves_with PREFIX SUFFIX WIDTH [CMAKE_OPTION]...
solves_with() {
    local name=$1lapack$2 data flags lapack blas
    lapack=$("$CC" -print-file-name="lapack$3/liblapack$3.a")
    blas=$("$CC" -print-file-name="blas$3/libblas$3.a")
    mkdir "$name" && cd "$name"
    nm --extern-only --defined-only "$lapack" "$blas" 2>/dev/null |
        awk -v prefix="$1" -v suffix="$2" '$3 ~ /^[a-z].*_$/ { print $3, prefix $3 suffix }' |
        sort -u >renames
    objcopy --redefine-syms=renames "$lapack" librenamed_lapack.a
    objcopy --redefine-syms=renames "$blas" librenamed_blas.a
    build_variant build -DSLICOT_LSQ_LAPACK_PREFIX="$1" -DSLICOT_LSQ_LAPACK_SUFFIX="$2" \
        -DLAPACK_LIBRARIES="$PWD/librenamed_lapack.a;$PWD/librenamed_blas.a;gfortran" \
        -DCMAKE_INSTALL_LIBDIR=lib "${@:4}"
    quietly cmake --install build --prefix "$PWD/prefix"

    consumer app 1 C "${C_EXAMPLE[@]}"
    build_project app app/build -DCMAKE_PREFIX_PATH="$PWD/prefix"
    read -ra flags < <(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs slicot_lsq)
    "$CC" "${C_EXAMPLE[@]:0:2}" "${flags[@]}" -o by_pkg_config
    solves_published_example ./by_pkg_config
    is_ours app/build/app mb02qd_ "$1dgeqp3_$2"
    for data in "$SOURCE"/examples/data/*.dat; do
        app/build/app <"$data" >output
        same_output "${data%.dat}.res" output
    done
    cd ..
}

solves_with scipy_ '' ''
needs_libraries lapack64/liblapack64.a blas64/libblas64.a
solves_with '' 64_ 64 -DSLICOT_LSQ_ILP64=ON
