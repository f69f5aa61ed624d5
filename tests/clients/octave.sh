# GNU Octave's control package passes its own tests alike with and without this library preloaded.
source "$SOURCE/tests/clients/preloading.sh"
needs_commands octave-cli
export HOME=$WORK
octave-cli --eval 'pkg load control' &>/dev/null || skip "octave-control is missing"

summary() {
    grep -E '^ +(PASS|FAIL) +[0-9]+$'
}
echo 'pkg test control' >script.m
octave-cli script.m 2>&1 | summary >expected
for engine in lapack default tuned; do
    SLICOT_LSQ_ENGINE=$engine preload_into_octave 2>&1 | summary | tee output
    same_output expected output
done
grep -qE 'PASS +[1-9][0-9]{2}' output && grep -qE 'FAIL +0$' output || fail "Octave's tests fail"

echo 'pkg load control; minreal(ss([-1 0; 0 -2], [1; 0], [1 1], 0));' >script.m
LD_DEBUG=bindings preload_into_octave 2>bindings
binds_our_routine bindings
