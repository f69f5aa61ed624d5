# Sourced by the packaging tests: small projects that use the library as the manual shows.

# consumer FOLDER CMAKE_BLOCK LANGUAGE SOURCE_FILE...: the block is from "From CMake".
consumer() {
    mkdir "$1"
    cp "${@:4}" "$1"
    local sources=("${@:4}")
    doc_block docs/linking.md#from-cmake cmake "$2" |
        sed -e "/^project/s/ C)/ $3)/" -e "s/main\.c/${sources[*]##*/}/" >"$1/CMakeLists.txt"
}

# shellcheck disable=SC2034 # used by the scripts that source this one
C_EXAMPLE=("$SOURCE"/examples/{mb02qd_example.c,list_input.c,list_input.h})

# Reaches MB03OY only through SLICOT's AB01ND, so it has no reference of its own to us.
fetch_indirect_caller() {
    needs_libraries libslicot.a libslicot.so
    fetch_slicot_examples TAB01ND.f AB01ND.dat AB01ND.res
}

# names_ours COUNT: the manual's check, on standard input, has four lines, so many of them ours.
names_ours() {
    local lines
    lines=$(cat)
    [[ $(wc -l <<<"$lines") == 4 && $(grep -c libslicot_lsq <<<"$lines") == "$1" ]] ||
        fail "the manual's check shows: $lines"
}

# uses_ours_indirectly PROGRAM: SLICOT's reference to MB03OY ends up in this library.
uses_ours_indirectly() {
    LD_DEBUG=bindings "$1" <AB01ND.dat >output 2>bindings
    same_output AB01ND.res output
    if grep -q "symbol .mb03oy_'" bindings; then
        ! grep "to [^ ]*libslicot\.so.*symbol .mb03oy_'" bindings || fail "$1 calls SLICOT's MB03OY"
    else
        is_ours "$1" mb03oy_
    fi
}
