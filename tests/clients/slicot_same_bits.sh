# Relinked with the setting lapack, SLICOT's larger routines give every bit that they give alone, on
# models with equal parts.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"
needs_libraries libslicot.a

"$CC" -O1 -w -c "$SOURCE/tests/clients/tied_models.c"
link=("$FC" tied_models.o "-Wl,--wrap=mb03oy_,--wrap=mb02qy_")
"${link[@]}" -l:libslicot.a -llapack -lblas -o alone
"${link[@]}" "${ROUTINES[@]/#/-Wl,-u,}" "$ARCHIVE" -l:libslicot.a -llapack -lblas -o relinked
is_ours relinked "${ROUTINES[@]}"

export OPENBLAS_NUM_THREADS=1
cases=$(awk -v e="${SLICOT_LSQ_TEST_EFFORT:-1}" 'BEGIN { printf "%d", 300 * (e > 1 ? e : 1) }')
./alone "$cases" >plain
./alone "$cases" corrected >expected
./relinked "$cases" >output
diff expected output || fail "relinked, these calls give other bits"
# These three, in SLICOT 5.0, read the scalar of a reflector that MB03OY has rejected.
! diff plain output | grep '^<' | grep -vE 'AB08MD|AB08ND|TG01FD' || fail "these read TAU past the rank"
for routine in AB01ND AB08MD AB08ND AG08BD IB01AD IB01BD SB01DD TB01PD TB01UD TG01FD; do
    (($(grep -c " $routine 0 " expected) >= 30)) || fail "SLICOT's $routine hardly succeeds"
done
grep '^0 SB01DD 0 ' output || fail "the chain of four masses gets no controller"

SLICOT_LSQ_ENGINE=default ./relinked "$cases" >output
! cmp -s expected output || fail "the models do not tell the settings apart"
