# GNU Octave's control package passes its own tests alike with and without this library preloaded.
source "$SOURCE/tests/support/script.sh"
needs_commands octave-cli
octave-cli --no-init-file --eval 'pkg load control' &>/dev/null || skip "octave-control is missing"
library=$BUILD/shared/libslicot_lsq.so

summary() {
    octave-cli --no-init-file --eval 'pkg test control' 2>&1 | grep -E '^ +(PASS|FAIL) +[0-9]+$'
}
summary >expected
for engine in default tuned; do
    SLICOT_LSQ_ENGINE=$engine LD_PRELOAD=$library summary | tee output
    same_output expected output
done
grep -qE 'PASS +[1-9][0-9]{2}' output && grep -qE 'FAIL +0$' output || fail "Octave's tests fail"

LD_PRELOAD=$library LD_DEBUG=bindings octave-cli --no-init-file \
    --eval 'pkg load control; minreal(ss([-1 0; 0 -2], [1; 0], [1 1], 0));' 2>bindings
grep "to $library.*symbol .mb03oy_'" bindings || fail "Octave does not call our MB03OY"
