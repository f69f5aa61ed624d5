# Sourced by every test script. CTest sets SOURCE, BUILD, ARCHIVE, CC, FC and CXX. The script then
# runs in an empty folder outside the checkout.
set -euo pipefail
source "$SOURCE/examples/require.sh"
source "$SOURCE/tests/support/manual.sh"

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
cd "$WORK"

# shellcheck disable=SC2034 # used by the scripts that source this one
ROUTINES=(mb02qd_ mb02qy_ mb03od_ mb03oy_)
SLICOT_EXAMPLES=/usr/share/doc/libslicot-doc/examples/fortran77

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

needs_commands() {
    local name
    for name; do
        command -v "$name" >/dev/null || skip "$name is not installed"
    done
}

needs_libraries() {
    local name
    for name; do
        [[ -f $("$CC" -print-file-name="$name") ]] || skip "$name is not installed"
    done
}

# Copies files of SLICOT's examples here; Debian compresses the larger ones.
fetch_slicot_examples() {
    local name
    [[ -d $SLICOT_EXAMPLES ]] || skip "libslicot-doc is not installed"
    for name; do
        gzip -dcf "$SLICOT_EXAMPLES/$name"* >"$name"
    done
}

# same_output EXPECTED ACTUAL: equal but for the sign of a printed zero.
same_output() {
    local unsign='s/-(0\.0+)([^0-9]|$)/ \1\2/g'
    [[ -s $1 ]] || fail "$1 is empty"
    diff <(sed -E "$unsign" "$1") <(sed -E "$unsign" "$2") || fail "$2 differs from $1"
}

# solves_published_example COMMAND...
solves_published_example() {
    "$@" <"$SOURCE/examples/data/published.dat" >published.out
    same_output "$SOURCE/examples/data/published.res" published.out
}

# is_ours PROGRAM SYMBOL...: each is defined in the program, by code that comes with our solver.
is_ours() {
    local symbols name
    symbols=$(nm --defined-only "$1")
    for name in "${@:2}" slicot_lsq_choose_kernels; do
        grep -qi " t $name\$" <<<"$symbols" || fail "$1 does not contain our $name"
    done
}

project_version() {
    sed -nE 's/^project\(slicot_lsq VERSION ([0-9.]+).*/\1/p' "$SOURCE/CMakeLists.txt"
}

# names_its_release ROUTINE LINK_ARGUMENT...: a stripped program that uses only that routine does.
names_its_release() {
    echo "void $1(void); void (*volatile used)(void) = $1; int main(void) { return !used; }" >stripped.c
    "$CC" -w stripped.c "${@:2}" -Wl,--gc-sections -llapack -lblas -lm -o stripped
    strip stripped
    strings stripped | grep "slicot_lsq $(project_version)\$" || fail "no release with $*"
}

# build_project SOURCE_FOLDER BUILD_FOLDER [CMAKE_OPTION]...
build_project() {
    quietly cmake -S "$1" -B "$2" "${@:3}"
    quietly cmake --build "$2" --parallel "$(cores)"
}

# build_variant BUILD_FOLDER [CMAKE_OPTION]...: the library, as quickly as it can be compiled.
build_variant() {
    build_project "$SOURCE" "$1" -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None \
        -DSLICOT_LSQ_KERNELS=generic "${@:2}"
}
