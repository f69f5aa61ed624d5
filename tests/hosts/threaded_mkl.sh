# As threaded_blas, for MKL in each way that it is linked. SLICOT_LSQ_TEST_MKL names its prefix.
source "$SOURCE/tests/hosts/hosts.sh"
mkl=${SLICOT_LSQ_TEST_MKL:-}/lib
[[ -f $mkl/libmkl_core.a ]] || skip "SLICOT_LSQ_TEST_MKL does not hold MKL"
# Two processors may be one core, which MKL would otherwise not share.
export MKL_NUM_THREADS=2 MKL_DYNAMIC=false MKL_THREADING_LAYER=GNU

# link_with LIBRARY...
link_with() {
    link_host -fopenmp -L"$mkl" -Wl,-rpath,"$mkl" \
        -Wl,--no-as-needed,--start-group "$@" -Wl,--end-group -ldl
}

for libraries in -lmkl_rt "$(echo -lmkl_{gf_lp64,gnu_thread,core})" \
    "$(echo -l:libmkl_{gf_lp64,gnu_thread,core}.a)"; do
    link_with $libraries
    has_a_worker ./host
    has_a_worker OMP_NUM_THREADS=1 ./host
    works_alone MKL_NUM_THREADS=1 ./host
    works_alone MKL_DOMAIN_NUM_THREADS=MKL_DOMAIN_BLAS=1 ./host
    works_alone -u MKL_NUM_THREADS ./host limited
    works_alone ./host in_region
done

link_with -l:libmkl_{gf_lp64,sequential,core}.a
works_alone ./host
