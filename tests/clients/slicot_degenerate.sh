# On degenerate data, wherever SLICOT's larger routines return, they also return when relinked, with
# the same INFO and the same well-determined orders.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
needs_libraries libslicot.a

"$CC" -w -c "$SOURCE/tests/clients/degenerate_models.c"
"$FC" degenerate_models.o -l:libslicot.a -llapack -lblas -o alone
"$FC" degenerate_models.o "${ROUTINES[@]/#/-Wl,-u,}" "$ARCHIVE" -l:libslicot.a -llapack -lblas \
    -o relinked
is_ours relinked "${ROUTINES[@]}"

export OPENBLAS_NUM_THREADS=1 # each case has a limit on processor time
cases=$(awk -v e="${SLICOT_LSQ_TEST_EFFORT:-1}" 'BEGIN { printf "%d", 1600 * (e > 1 ? e : 1) }')
./alone $cases >expected
./relinked $cases >output
! grep -vxFf output expected || fail "relinked, these calls differ or do not return"
for routine in AB01ND AB08MD AB08ND AG08BD IB01AD IB01BD SB01DD TB01PD TB01UD TG01FD; do
    (($(grep -c $routine expected) >= 50)) || fail "SLICOT's $routine hardly returns"
done
grep -x '0 AB08MD 0' output && grep -x '7 IB01BD 0' output || fail "a fixed case does not return"
