# Linking our threads into a static program turns on libgfortran's, which must then be complete.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
needs_libraries lapack/liblapack.a blas/libblas.a libc.a
reference=("$("$CC" -print-file-name=lapack/liblapack.a)" "$("$CC" -print-file-name=blas/libblas.a)")

cat >caller.f90 <<'END'
double precision :: a(1, 1) = 2, sval(3), tau(1), dwork(2), stored
integer :: jpvt(1), rank, info
call mb03oy(1, 1, a, 1, 0d0, 0d0, rank, sval, jpvt, tau, dwork, info)
open (10, file='stored', form='unformatted', asynchronous='yes')
write (10, asynchronous='yes') sval(1)
wait (10)
rewind (10)
read (10) stored
close (10)
print '(i0, f4.1)', rank, stored
end
END
"$FC" -fPIE -c caller.f90
nm "$("$FC" -print-file-name=libgfortran.a)" "$("$FC" -print-file-name=libgcc_eh.a)" 2>/dev/null |
    awk '$1 == "w" && $2 ~ /pthread_/ { print $2 }' | sort -u >weak

for flags in -static -static-pie; do
    "$FC" "$flags" caller.o "$ARCHIVE" "${reference[@]}" -o caller
    nm --defined-only caller | awk '{ print $3 }' | sort -u >defined
    if grep -qx pthread_create defined; then
        ! comm -23 weak defined | grep . || fail "with $flags, those stay null"
    fi
    [[ $(./caller) == '1 2.0' ]] || fail "asynchronous output fails with $flags"
    "$FC" "$flags" -Wl,--gc-sections caller.o "$ARCHIVE" "${reference[@]}" -o caller
    [[ $(./caller) == '1 2.0' ]] || fail "asynchronous output fails with $flags and --gc-sections"
done
