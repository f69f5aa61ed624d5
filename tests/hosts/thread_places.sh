# A thread that is bound to one processor stays so and works alone, and OpenMP is left as it was.
source "$SOURCE/tests/hosts/hosts.sh"
needs_libraries libomp.so.5 openblas-pthread/libopenblas.so.0
openblas=$("$CC" -print-file-name=openblas-pthread/libopenblas.so.0)

# LLVM's runtime is Intel's too. It binds the first thread that asks it anything.
for runtime in -lgomp -l:libomp.so.5; do
    link_host -fopenmp -Wl,--no-as-needed $runtime "$openblas" -Wl,-rpath,"${openblas%/*}" \
        "${REFERENCE[@]}"
    has_a_worker ./host
    works_alone ./host pinned
    works_alone SLICOT_LSQ_NUM_THREADS=2 ./host pinned
    has_a_worker OMP_PROC_BIND=false ./host after_region
    works_alone OMP_PROC_BIND=true OMP_PLACES=threads SLICOT_LSQ_NUM_THREADS=2 ./host after_region
    works_alone SLICOT_LSQ_NUM_THREADS=2 taskset -c "${CPUS[1]}" ./host
done
