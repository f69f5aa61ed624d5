# A folder of src uses only those below it, and no files use each other in a circle. No header
# relies on what was included before it.
source "$SOURCE/tests/support/script.sh"

# From the top; "." holds matrix.h.
layers=(api solver engines qr householder threads runtime kernels lapack .)
declare -A depth
for i in "${!layers[@]}"; do
    depth[${layers[i]}]=$i
done

# Prints "USER USED" for each include, a source and its header counting as one.
includes() {
    (cd "$1" && grep -roE --include='*.[ch]' '^#include "[^"]+"' .) | grep -v '"slicot_lsq.h"' |
        sed -E 's|^\./(.*)\.[ch]:#include "(.*)\.h"|\1 \2|'
}

folder_of() {
    [[ $1 == */* ]] && echo "${1%%/*}" || echo .
}

is_layered() {
    local user used from to
    includes "$1" >edges
    while read -r user used; do
        from=${depth[$(folder_of "$user")]:-99} to=${depth[$(folder_of "$used")]:--1}
        ((from <= to)) || { echo "$user includes $used" && return 1; }
    done <edges
    tsort edges >/dev/null
}

is_layered "$SOURCE/src" || fail "an include points up, or around"

for planted in kernels/dispatch.c:runtime/settings.h qr/state.h:qr/steps.h; do
    rm -rf copy
    cp -r "$SOURCE/src" copy
    echo "#include \"${planted#*:}\"" >>"copy/${planted%:*}"
    ! is_layered copy &>/dev/null || fail "$planted goes unnoticed"
done

compiles() {
    "$CC" -std=c11 -D_GNU_SOURCE -fsyntax-only -Werror=implicit-function-declaration \
        -I"$SOURCE/src" -I"$BUILD/include" -xc -
}

# The loops need only an instruction set's operations.
for header in $(cd "$SOURCE/src" && ls ./*.h ./*/*.h kernels/loops/*.h); do
    case $header in
    */vec.h | */windows_threads.h | */x86_intrinsics.h) continue ;;
    */loops/*) sed "s|kernels/loops/table.h|$header|" "$SOURCE/src/kernels/generic.c" ;;
    *) echo "#include \"$header\"" ;;
    esac >alone.c
    compiles <alone.c || fail "$header does not compile alone"
done
