# Under Valgrind a worker starts at the first try, on an ordinary stack, and Memcheck finds nothing.
source "$SOURCE/tests/hosts/hosts.sh"
needs_commands valgrind

link_host "${REFERENCE[@]}"
has_a_worker SLICOT_LSQ_NUM_THREADS=2 \
    valgrind --quiet --error-exitcode=1 --leak-check=full --fair-sched=yes ./host
