# No more threads than the real BLAS would use for a call from the same place.
source "$SOURCE/tests/hosts/hosts.sh"
needs_libraries openblas-{openmp,pthread}/libopenblas.so.0 blis-{openmp,pthread}/libblis.so.4

# link_with LIBRARY: one of Debian's variants.
link_with() {
    local library
    library=$("$CC" -print-file-name="$1")
    link_host -fopenmp "$library" -Wl,-rpath,"${library%/*}" "${REFERENCE[@]}"
}

link_with openblas-openmp/libopenblas.so.0
has_a_worker ./host
has_a_worker ./host after_region
works_alone OMP_NUM_THREADS=1 ./host
works_alone OMP_THREAD_LIMIT=1 ./host
works_alone ./host limited
works_alone ./host in_region
has_a_worker SLICOT_LSQ_NUM_THREADS=2 ./host in_region

link_with openblas-pthread/libopenblas.so.0
has_a_worker ./host limited
works_alone OPENBLAS_NUM_THREADS=1 ./host

for kind in openmp pthread; do
    link_with blis-$kind/libblis.so.4
    works_alone ./host
    has_a_worker BLIS_NUM_THREADS=2 ./host
    has_a_worker BLIS_JC_NT=2 ./host
    has_a_worker BLIS_JC_NT=1 BLIS_IC_NT=2 ./host
    works_alone BLIS_NUM_THREADS=2 BLIS_JC_NT=1 ./host
done
has_a_worker BLIS_NUM_THREADS=2 ./host in_region # on its own threads, BLIS has them there too
link_with blis-openmp/libblis.so.4
works_alone BLIS_NUM_THREADS=2 ./host in_region

blis=${SLICOT_LSQ_TEST_BLIS:-}/lib/libblis.so
[[ -f $blis ]] || skip "SLICOT_LSQ_TEST_BLIS does not hold BLIS 2"
link_host "$blis" -Wl,-rpath,"${blis%/*}" "${REFERENCE[@]}"
works_alone ./host
has_a_worker BLIS_NUM_THREADS=2 ./host
has_a_worker BLIS_IC_NT=2 ./host
