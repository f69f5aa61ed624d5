# Sourced by the tests of threads in other people's programs. They run on two processors.
source "$SOURCE/tests/support/script.sh"
needs_commands taskset
needs_libraries lapack/liblapack.a blas/libblas.a
# shellcheck disable=SC2034 # used by the scripts that source this one
REFERENCE=("$("$CC" -print-file-name=lapack/liblapack.a)" "$("$CC" -print-file-name=blas/libblas.a)"
    -l:libgfortran.so.5)

mapfile -t CPUS < <(for range in $(taskset -cp $$ | sed 's/.*: //; s/,/ /g'); do
    seq "${range%-*}" "${range#*-}"
done)
((${#CPUS[@]} > 1)) || skip "there is one processor"
taskset -cp "${CPUS[0]},${CPUS[1]}" $$ >/dev/null
unset LD_LIBRARY_PATH ${!OMP_@} ${!GOMP_@} ${!KMP_@} ${!OPENBLAS_@} ${!MKL_@} ${!BLIS_@} \
    SLICOT_LSQ_NUM_THREADS

# link_host LINK_ARGUMENT...
link_host() {
    echo "linking with $*"
    "$CC" -O1 -I"$SOURCE/include" "$SOURCE/tests/hosts/host_program.c" "$ARCHIVE" "$@" -lm \
        -Wl,--wrap=pthread_create -o host
}

# prints EXPECTED [VARIABLE=VALUE]... COMMAND...
prints() {
    local output
    output=$(env "${@:2}" 2>errors) || fail "${*:2} ends with $?: $(<errors)"
    [[ $output == "$1" ]] || fail "${*:2} prints '$output', not '$1'"
}

works_alone() {
    prints alone "$@"
}

has_a_worker() {
    prints '1 on 2 processors' "$@"
}
