# Other Fortran name manglings, against a reference LAPACK whose symbols are renamed to match.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC" objcopy
needs_libraries lapack/liblapack.a blas/libblas.a
archives=("$("$CC" -print-file-name=lapack/liblapack.a)" "$("$CC" -print-file-name=blas/libblas.a)")

for mangling in lower upper; do
    build_variant $mangling -DSLICOT_LSQ_MANGLING=$mangling
    nm --extern-only --defined-only "${archives[@]}" 2>/dev/null |
        awk -v mangling=$mangling '$3 ~ /^[a-z][a-z0-9_]*_$/ {
            name = substr($3, 1, length($3) - 1)
            print $3, mangling == "upper" ? toupper(name) : name }' | sort -u >renames
    objcopy --redefine-syms=renames "${archives[0]}" $mangling/liblapack.a
    objcopy --redefine-syms=renames "${archives[1]}" $mangling/libblas.a
    "$CC" -I$mangling/include "$SOURCE"/examples/{mb02qd_example,list_input}.c \
        $mangling/lib{slicot_lsq,lapack,blas}.a -lgfortran -lm -o in_c
    solves_published_example ./in_c
done
nm in_c | grep ' T MB02QD$' || fail "the symbol is not in upper case"

"$FC" -fno-underscoring "$SOURCE/examples/mb02qd_example.f" lower/lib{slicot_lsq,lapack,blas}.a \
    -o in_fortran
solves_published_example ./in_fortran
