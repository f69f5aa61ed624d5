# Programs that reach our routines through the rest of SLICOT print what they print on SLICOT alone.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
needs_libraries libslicot.a

# compare OBJECT DATA: leaves the linker's account of the four routines in the file "linked".
compare() {
    "$FC" "$1" -l:libslicot.a -llapack -lblas -o alone
    "$FC" "$1" "$ARCHIVE" -l:libslicot.a -llapack -lblas \
        "${ROUTINES[@]/#/-Wl,-u,}" "${ROUTINES[@]/#/-Wl,-y,}" -o relinked >linked 2>&1
    (($(grep -c 'libslicot_lsq.a.*definition of' linked) == 4)) || fail "$1: $(<linked)"
    grep -q 'reference to' linked || fail "$1 calls none of the routines"
    ./alone <"$2" >expected
    ./relinked <"$2" >output
    same_output expected output
    [[ ${SLICOT_LSQ_ENGINE:-} != lapack ]] || diff expected output || fail "$1: the sign of a zero differs"
}

for name in AB01ND AB01OD AB08ND AB09ID AB09JD AG08BD IB03BD MB02QD MB03OD MD03BD SB01DD SB06ND \
    TB01PD TB01UD TB03AD TB04AD TD03AD TD04AD TG01FD; do
    echo "$name"
    fetch_slicot_examples "T$name.f" "$name.dat"
    quietly "$FC" -std=legacy -c "T$name.f"
    compare "T$name.o" "$name.dat"
done

"$FC" -c "$SOURCE/tests/clients/ib01py_caller.f90"
compare ib01py_caller.o /dev/null
grep -q 'IB01PY.*reference to mb02qy_' linked || fail "IB01PY does not refer to MB02QY"
grep -q 'IWARN = 4, INFO = 0' output || fail "IB01PY did not take its rank-deficient branch"
