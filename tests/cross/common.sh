# Sourced by the cross builds, with PLATFORM set. Debian's packages for the target are unpacked in
# the build folder through a private state of apt, so the machine's own is left alone.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
source "$root/examples/require.sh"
SOURCE=$root
source "$root/tests/support/manual.sh"

build=$root/build/$PLATFORM
mkdir -p "$build"/apt/{lists/partial,cache,downloads}

private_apt() {
    (cd "$build/apt/downloads" && quietly apt-get -o Dir::State="$build/apt" \
        -o Dir::State::status=/dev/null -o Dir::Cache="$build/apt/cache" \
        -o Dir::Etc::SourceList="$build/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o APT::Sandbox::User="$(id -un)" "$@")
}

# use_debian_archive LINE_START: the archives that this machine takes Debian's packages from.
use_debian_archive() {
    list() {
        apt-get indextargets --format "$1 \$(REPO_URI) \$(RELEASE) main" 'Origin: Debian' | sort -u
    }
    [[ -n $(list "$1") ]] || quietly apt-get update
    list "$1" >"$build/apt/sources.list"
}

# unpack_packages ARCHITECTURE FOLDER PACKAGE...
unpack_packages() {
    local package options=(-o APT::Architecture="$1" -o APT::Architectures="$1")
    use_debian_archive "deb [arch=$1]"
    private_apt "${options[@]}" update
    private_apt "${options[@]}" download "${@:3}"
    for package in "$build"/apt/downloads/*.deb; do
        dpkg-deb --extract "$package" "$2"
    done
}

# unpack_sources FOLDER PACKAGE...: each one's upstream source goes to FOLDER/PACKAGE.
unpack_sources() {
    local package
    use_debian_archive deb-src
    private_apt update
    private_apt source --download-only "${@:2}"
    for package in "${@:2}"; do
        mkdir -p "$1/$package"
        tar -xf "$build/apt/downloads/$package"_*.orig.tar.?z -C "$1/$package" --strip-components=1
    done
}

# cross_build NAME [CMAKE_OPTION]...
cross_build() {
    quietly cmake -S "$root" -B "$build/$1" --toolchain "$root/tests/cross/$PLATFORM.cmake" \
        -DCMAKE_FIND_ROOT_PATH="$build/target" -DSLICOT_LSQ_WERROR=ON "${@:2}"
    quietly cmake --build "$build/$1" --parallel "$(cores)"
}
