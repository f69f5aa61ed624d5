# With 64-bit INTEGER, the installed header and module record the choice, and callers work.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands "$FC"
needs_libraries liblapack64.so

build_variant build -DSLICOT_LSQ_ILP64=ON
quietly cmake --install build --prefix "$WORK/prefix"
grep -qx '#define SLICOT_LSQ_ILP64 1' prefix/include/slicot_lsq.h || fail "the header has no record"

consumer in_c 1 C "${C_EXAMPLE[@]}"
build_project in_c in_c/build -DCMAKE_PREFIX_PATH="$WORK/prefix"
link=(-fdefault-integer-8 build/libslicot_lsq.a -llapack64 -lblas64)
"$FC" "$SOURCE/examples/mb02qd_example.f" "${link[@]}" -o in_fortran
for data in "$SOURCE"/examples/data/*.dat; do
    for program in in_c/build/app ./in_fortran; do
        "$program" <"$data" >output
        same_output "${data%.dat}.res" output
    done
done

sources=(prefix/include/slicot_lsq.f90 "$SOURCE/examples/torque_sharing.f90")
"$FC" "${sources[@]}" "${link[@]}" -o torque
./torque | grep 'delivered:  0.8000  0.4000  1.2000' || fail "wrong torque"
! "$FC" -fsyntax-only "${sources[@]}" 2>/dev/null || fail "the module accepts 32-bit integers"
