# Shared by the run scripts, which source it. Everything it says goes to standard error.

# is_present PACKAGE[:COMMAND]
is_present() {
    if [[ $1 == *:* ]]; then
        command -v "${1#*:}" >/dev/null
    else
        dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
    fi
}

# require PACKAGE[:COMMAND]...
# Installs the missing Debian packages, or names them where it cannot. Recommended packages are
# left out, because they would bring in another default BLAS.
require() {
    local item missing=() as_root=()
    for item; do
        is_present "$item" || missing+=("${item%%:*}")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
        echo "If the build fails, install these Debian packages or their like: ${missing[*]}" >&2
        return 0
    fi
    echo "Installing missing packages: ${missing[*]}" >&2
    quietly "${as_root[@]}" apt-get update || true # one broken source need not stop the others
    quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}" \
        --option 'DPkg::Options::=--path-include=/usr/share/doc/libslicot-doc/*' # slim images
}

# quietly COMMAND...: shows the output only on failure, and leaves standard input unread.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

cores() {
    getconf _NPROCESSORS_ONLN
}

# shellcheck disable=SC2034 # used by the scripts that source this one
BUILD_PACKAGES=(gcc:cc libc6-dev make:make cmake:cmake liblapack-dev libblas-dev)
