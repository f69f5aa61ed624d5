# A program built with ThreadSanitizer gets no report from an archive that was built without it.
source "$SOURCE/tests/hosts/hosts.sh"
needs_libraries libtsan.so
export SLICOT_LSQ_NUM_THREADS=2

for shape in 1200x1200 30000x64; do
    link_host -fsanitize=thread -DROWS=${shape%x*} -DCOLS=${shape#*x} "${REFERENCE[@]}"
    # Where addresses are very random, older runtimes find no room for their tables.
    setarch -R true 2>/dev/null && fixed=(setarch -R) || fixed=()
    has_a_worker "${fixed[@]}" ./host
    has_a_worker SLICOT_LSQ_KERNEL=generic "${fixed[@]}" ./host
done
