# The MPI example prints its known answer on any number of processes, built by CMake or by hand.
source "$SOURCE/tests/support/script.sh"
needs_commands mpirun mpif90
needs_libraries libscalapack-openmpi.so

cat >expected <<'END'
rank 4
x = 1.000000 2.000000 3.000000 4.000000 3.000000 -1.000000
residual norm 3.162278
END
mpif90 -std=f2008 -Wall -Werror "$SOURCE"/{include/slicot_lsq,examples/distributed}.f90 "$ARCHIVE" \
    -lscalapack-openmpi -llapack -lblas -o by_hand

# solves PROCESSES PROGRAM: on this machine, through shared memory and the loopback interface.
solves() {
    timeout 120 mpirun --allow-run-as-root --oversubscribe --bind-to none --mca plm isolated \
        --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none \
        --mca oob_tcp_if_include lo -n "$1" "$2" >output
    same_output expected output
}
for processes in 1 2 4; do
    solves $processes "$BUILD/examples/distributed"
done
solves 3 ./by_hand
