# Workers start with 32-bit addresses, and on a glibc that keeps its threads in libpthread.
source "$SOURCE/tests/hosts/hosts.sh"
[[ $(uname -m) == x86_64 ]] || skip "the old systems are of x86"
sysroot=${SLICOT_LSQ_TEST_OLD_GLIBC:-}/x86_64-conda-linux-gnu/sysroot
[[ -d $sysroot ]] || skip "SLICOT_LSQ_TEST_OLD_GLIBC names no conda prefix with sysroot_linux-64"
[[ -f /usr/lib32/libc.a ]] || skip "libc6-dev-i386 is not installed"
export SLICOT_LSQ_NUM_THREADS=2

# There is no LAPACK for these systems. The host's matrix has full rank, so any estimate will do.
cat >estimator.c <<'END'
void dlaic1_(int *job, int *j, double *x, double *estimate, double *w, double *gamma, double *next,
             double *s, double *c)
{
    *next = *estimate, *s = 1, *c = 0;
}
END

# compile FLAG...: sets ARCHIVE, and writes lapack.c with a trap for each routine.
compile() {
    rm -f ./*.o
    "$CC" -std=c11 -O1 -ffp-contract=off -DSLICOT_LSQ_KERNELS=generic -I"$SOURCE"/{include,src} "$@" \
        -c "$SOURCE"/src/*/*.c
    nm --undefined-only ./*.o | awk '$1 == "U" && $2 ~ /^[dix][a-z0-9]+_$/ { print $2 }' |
        sort -u - <(echo dgemm_) | sed \
        's/.*/__attribute__((weak)) void &(void) { __builtin_trap(); }/' >lapack.c
    ARCHIVE=$WORK/library.a
    rm -f "$ARCHIVE"
    ar rcs "$ARCHIVE" ./*.o
}

# hosts_have_workers FLAG...
hosts_have_workers() {
    local data
    for data in BYTES=1 BYTES=20000000 ALIGNMENT=262144; do
        link_host -DTHREAD_LOCAL_$data estimator.c lapack.c -pthread "$@"
        has_a_worker ./host
    done
}

flags=(-m32 -msse2 -mfpmath=sse -idirafter /usr/include/x86_64-linux-gnu)
compile "${flags[@]}"
hosts_have_workers "${flags[@]}"

flags=(--sysroot="$sysroot" -B"$sysroot/usr/lib64" -L"$sysroot"/{usr/,}lib64)
compile "${flags[@]}"
hosts_have_workers "${flags[@]}" -Wl,-dynamic-linker,"$sysroot/lib64/ld-linux-x86-64.so.2" \
    -Wl,--disable-new-dtags,-rpath,"$sysroot/lib64"
