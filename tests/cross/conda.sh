# Sourced by the scripts that take tools from conda-forge.

# conda_prefix FOLDER PACKAGE...: installs them there, once.
conda_prefix() {
    [[ ! -d $1/conda-meta ]] || return 0
    command -v micromamba >/dev/null || { echo "micromamba is needed for: ${*:2}" >&2 && return 1; }
    quietly micromamba create --yes --quiet --prefix "$1" --override-channels --channel conda-forge \
        "${@:2}"
}
