# A folder of src uses only those below it, and no files use each other in a circle.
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
