# The MPI example prints its known answers on any number of processes, built by CMake or by the manual.
source "$SOURCE/tests/support/script.sh"
needs_commands mpirun mpif90
needs_libraries libscalapack-openmpi.so

# On this machine, through shared memory and the loopback interface.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_plm=isolated OMPI_MCA_pml=ob1 \
    OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none \
    OMPI_MCA_oob_tcp_if_include=lo MPIEXEC_TIMEOUT=120
example=$BUILD/examples/distributed

cat >expected <<'END'
rank 4
x = 1.000000 2.000000 3.000000 4.000000 3.000000 -1.000000
residual norm 3.162278
END
for processes in 1 2; do
    mpirun -n $processes "$example" >output
    same_output expected output
done

ln -s "$SOURCE"/{include,examples} .
mkdir -p build/release
ln -s "$ARCHIVE" build/release
run_block docs/recipes.md 1 >output
same_output expected output
is_ours a.out mb02qd_

# Fewer rows than columns, and than processes. Such systems are consistent.
for rows in 1 3; do
    mpirun -n 4 "$example" $rows >output
    grep -x "rank $rows" output && grep 'residual norm 0*\.000000' output || fail "$(<output)"
done

# refuses ARGUMENT MESSAGE
refuses() {
    ! mpirun -n 1 "$example" "$1" 2>errors && grep -q "$2" errors || fail "$1 gives: $(<errors)"
}
refuses 2000000000 'use more processes'
for argument in 0 -5 1e8 2147483648 ''; do
    refuses "$argument" 'number of rows'
done

# What would overflow only on gigabytes: the rows that PDGEMR2D sees, and the workspace for each row.
cat >spies.c <<'END'
#include <stdlib.h>
void __real_pdgemr2d_(), __real_pdgeqrf_();
void __wrap_pdgemr2d_(int *m, int *n, double *a, int *ia, int *ja, int *desca, double *b, int *ib,
                      int *jb, int *descb, int *grid)
{
    if (desca[2] > *n)
        abort();
    __real_pdgemr2d_(m, n, a, ia, ja, desca, b, ib, jb, descb, grid);
}
void __wrap_pdgeqrf_(int *m, int *n, double *a, int *ia, int *ja, int *desca, double *tau,
                     double *work, int *lwork, int *info)
{
    if (*lwork > (desca[8] + 2 * *n) * *n)
        abort();
    __real_pdgeqrf_(m, n, a, ia, ja, desca, tau, work, lwork, info);
}
END
"$CC" -c spies.c
mpif90 -std=f2008 -Wall -Werror include/slicot_lsq.f90 examples/distributed.f90 spies.o "$ARCHIVE" \
    -Wl,--wrap=pdgemr2d_,--wrap=pdgeqrf_ -lscalapack-openmpi -llapack -lblas -o watched
mpirun -n 3 ./watched >output
same_output expected output
