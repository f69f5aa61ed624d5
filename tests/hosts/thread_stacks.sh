# A worker has its whole stack, however much thread-local data the program and its libraries have.
source "$SOURCE/tests/hosts/hosts.sh"
export SLICOT_LSQ_NUM_THREADS=2

for bytes in 517000 20000000; do
    link_host -DTHREAD_LOCAL_BYTES=$bytes "${REFERENCE[@]}"
    has_a_worker SLICOT_LSQ_KERNEL=generic ./host
done
has_a_worker GLIBC_TUNABLES=glibc.rtld.optional_static_tls=1000000 ./host

link_host -DTHREAD_LOCAL_ALIGNMENT=262144 "${REFERENCE[@]}"
has_a_worker ./host
(ulimit -s 1024 && has_a_worker ./host)
# No stack of the default size fits the address space.
(ulimit -s 4000000 2>/dev/null || exit 0; ulimit -v 2000000 && prints '1 refused, alone' ./host)

link_host -DTHREAD_LOCAL_ALIGNMENT=262144 -DTHREAD_LOCAL_BYTES=20000000 "${REFERENCE[@]}"
has_a_worker ./host

echo '_Thread_local char common_block[3000000];' | "$CC" -shared -fPIC -xc - -o libcommon.so
link_host -Wl,--no-as-needed "$WORK/libcommon.so" "${REFERENCE[@]}"
has_a_worker ./host

needs_libraries libgfortran.a libquadmath.a
for bytes in 3000000 20000000; do
    link_host -DTHREAD_LOCAL_BYTES=$bytes -static "${REFERENCE[@]:0:2}" -lgfortran -lquadmath
    has_a_worker ./host
done
