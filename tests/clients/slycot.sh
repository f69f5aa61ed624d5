# Preloaded into Python, the library serves Slycot and leaves it its own BLAS and XERBLA.
# SLICOT_LSQ_TEST_SLYCOT names a prefix with Python and Slycot.
source "$SOURCE/tests/clients/preloading.sh"
[[ -x ${SLICOT_LSQ_TEST_SLYCOT:-}/bin/python ]] || skip "SLICOT_LSQ_TEST_SLYCOT does not hold Python"
needs_commands ld.so

octave-cli() { :; } # only the library is wanted
export -f octave-cli
preload_into_octave
PATH=$SLICOT_LSQ_TEST_SLYCOT/bin:$PATH
unset LD_LIBRARY_PATH

cat >script.py <<'END'
import numpy as np
import slycot

a = np.diag([-1.0, -2.0, -3.0, -3.0])
b = np.array([[1.0, 2], [1, 0], [0, 1], [0, 1]])
print("controllable:", slycot.ab01nd(4, 2, a, b)[2])
try:
    slycot.ab01nd(4, 2, a, b, jobz="X")
except slycot.exceptions.SlycotParameterError as error:
    print("raised:", error.info)
print(sorted({line.split()[-1] for line in open("/proc/self/maps") if "blas" in line}))
END
python script.py >expected
grep -x 'controllable: 3' expected && grep -x 'raised: -1' expected || fail "Slycot prints $(<expected)"
LD_DEBUG=bindings run_block docs/linking.md 6 >output 2>bindings
same_output expected output
binds_our_routine bindings
grep "preload.so .* to $SLICOT_LSQ_TEST_SLYCOT/.*symbol .dlaic1_'" bindings || fail "another LAPACK is used"
