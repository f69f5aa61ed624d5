# Where OpenMP binds the first thread, workers get the program's processors, and no others.
source "$SOURCE/tests/programs/hosts.sh"
export SLICOT_LSQ_NUM_THREADS=2

# with_bindings VARIABLE=VALUE...
with_bindings() {
    local binding scene
    for binding in OMP_PROC_BIND=true OMP_PLACES=threads "OMP_PLACES={${CPUS[0]}},{${CPUS[1]}}" \
        "GOMP_CPU_AFFINITY=${CPUS[0]} ${CPUS[1]}" OMP_PROC_BIND=false "$@"; do
        for scene in first after_region; do
            has_a_worker "$binding" ./host $scene
            works_alone "$binding" taskset -c "${CPUS[1]}" ./host $scene
        done
    done
}

link_host -fopenmp "${REFERENCE[@]}"
with_bindings

# LLVM's runtime is Intel's too.
needs_libraries libomp.so.5
link_host -fopenmp -l:libomp.so.5 "${REFERENCE[@]}"
with_bindings KMP_AFFINITY=granularity=fine,{compact,scatter}
