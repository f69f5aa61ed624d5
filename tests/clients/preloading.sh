# Sourced by the tests of programs that are not relinked.
source "$SOURCE/tests/support/script.sh"

# The manual's first recipe, which leaves preload.so here, and runs script.m.
preload_into_octave() {
    LIBRARY_PATH=${ARCHIVE%/*} run_block docs/linking.md 5
}

# binds_our_routine LOG_OF_BINDINGS
binds_our_routine() {
    grep "to $WORK/preload.so .*symbol .mb03oy_'" "$1" || fail "our MB03OY is not called"
}
