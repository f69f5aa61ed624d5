# The README's and the manual's commands, as a new user types them, link our routines.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands gfortran pkg-config
needs_libraries lapack/liblapack.a blas/libblas.a
fetch_indirect_caller

cp -r "$SOURCE"/{CMakeLists.txt,LICENSE,README.md,docs,include,src,examples} .
echo 'exec "$@" -O0 -USLICOT_LSQ_KERNELS -DSLICOT_LSQ_KERNELS=generic' >unoptimized # to save time
export HOME=$WORK CMAKE_C_COMPILER_LAUNCHER="bash;$WORK/unoptimized"

# This test is a part of the real tests/run.
mkdir tests
ln -s "$(type -P true)" tests/run
run_block README.md 4 >output
same_output examples/data/published.res output

# links_beside_slicot FOLDER_OF_LIBRARY
links_beside_slicot() (
    export LIBRARY_PATH=$1 PKG_CONFIG_PATH=$1/pkgconfig LD_LIBRARY_PATH=$1:${LD_LIBRARY_PATH:-}
    run_block docs/linking.md 1
    uses_ours_indirectly ./prog
    run_block docs/linking.md 2 | names_ours 4
    run_block docs/linking.md 4
    uses_ours_indirectly ./prog
)

# shared_slicot FOLDER [LINKER_OPTION]: makes one of AB01ND and the four routines from SLICOT's
# archive, which it puts beside it.
shared_slicot() {
    mkdir "$1"
    ln -s "$("$CC" -print-file-name=libslicot.a)" "$1"
    gfortran -shared "${@:2}" -Wl,-u,ab01nd_ "${ROUTINES[@]/#/-Wl,-u,}" "$1/libslicot.a" \
        -llapack -lblas -o "$1/libslicot.so"
}
shared_slicot symbolic -Wl,-Bsymbolic-functions
shared_slicot relinked

# notices_symbolic_slicot FOLDER_OF_LIBRARY: the check warns of a SLICOT whose AB01ND never calls our
# MB03OY, and both remedies work.
notices_symbolic_slicot() (
    export LIBRARY_PATH=$1 LD_LIBRARY_PATH=$1:${LD_LIBRARY_PATH:-}
    check_with() {
        local check
        check=$(doc_block docs/linking.md sh 2)
        LD_LIBRARY_PATH=$WORK/$1:$LD_LIBRARY_PATH bash -e -o pipefail -c "${check/-lslicot /-L$1 $2 }" >shown
    }
    check_with symbolic -lslicot
    grep -x "SLICOT keeps its own routines: $WORK/symbolic/libslicot.so" shown || fail "no warning: $(<shown)"
    LD_LIBRARY_PATH=$WORK/symbolic:$LD_LIBRARY_PATH LD_DEBUG=bindings ./prog <AB01ND.dat >output 2>bindings
    same_output AB01ND.res output
    ! grep "libslicot\.so .* to .*symbol .mb03oy_'" bindings || fail "the warning is false"

    check_with symbolic "$(doc_code docs/linking.md -l:)"
    names_ours 4 <shown
    ! grep 'libslicot\.so' <(ldd prog) || fail "the shared SLICOT is still loaded"
    uses_ours_indirectly ./prog

    check_with relinked -lslicot
    names_ours 4 <shown
    LD_LIBRARY_PATH=$WORK/relinked:$LD_LIBRARY_PATH uses_ours_indirectly ./prog
    grep "relinked/libslicot\.so .* to .*symbol .mb03oy_'" bindings || fail "AB01ND does not call ours"
)

# install_with CMAKE_OPTION...: prints the folder of the library.
install_with() {
    rm -rf .local
    cmake -S . -B build/release "$@" >&2
    run_block docs/linking.md 3 >&2
    dirname "$(find "$HOME/.local" -name pkgconfig)"
}

cp TAB01ND.f prog.f
library=$(install_with)
links_beside_slicot "$library"
notices_symbolic_slicot "$library"

# The README's lines. plain_ctest.sh runs its build.
rm -r .local
quietly bash -c "$(doc_code README.md 'cmake --install')"
doc_block README.md c 1 >prog.c
run_block README.md 3 | diff - <(doc_block README.md output 1)
is_ours prog slicot_lsq_solve
cp examples/mb02qd_example.f prog.f
solves_published_example run_block README.md 2
is_ours prog mb02qd_
cp TAB01ND.f prog.f

# Where the linker does not search the prefix, the check says so, and names no supplier.
if [[ $("$CC" -print-file-name=libslicot_lsq.a) != /* ]]; then
    run_block docs/linking.md 2 >shown
    grep 'cannot find -lslicot_lsq' shown && ! grep definition shown || fail "the check shows: $(<shown)"
fi

# SLICOT's own objects win, the check shows it, and the manual's Makefile leaves them out.
objects=$(echo {AB01ND,MB01PD,MB01QD,MB03OY}.o)
ar x "$("$CC" -print-file-name=libslicot.a)" $objects
check=$(doc_block docs/linking.md sh 2)
LIBRARY_PATH=$library bash -c "${check/prog.f/prog.f $objects}" | names_ours 3
doc_block docs/linking.md make 1 >Makefile
rm prog.c
LIBRARY_PATH=$library make FC=gfortran SLICOT_OBJECTS="$objects" prog
is_ours prog "${ROUTINES[@]}"
uses_ours_indirectly ./prog

# The recipes' build line, with nothing copied and no search path set.
doc_block docs/recipes.md fortran 1 >prog.f90
env -u LIBRARY_PATH bash -c "$(doc_code docs/recipes.md gfortran)"
is_ours a.out mb03oy_
./a.out >output
doc_block docs/recipes.md output 1 >expected
same_output expected output

LIBRARY_PATH=$library:$(dirname "$("$CC" -print-file-name=lapack/liblapack.a)") \
    bash -c "$(doc_block docs/linking.md sh 1) -static -L$(dirname "$("$CC" \
        -print-file-name=blas/libblas.a)") -lgfortran -lquadmath"
uses_ours_indirectly ./prog

library=$(install_with -DBUILD_SHARED_LIBS=ON)
links_beside_slicot "$library"
notices_symbolic_slicot "$library"

# With link-time optimization, the names of the library's inner functions are gone.
if [[ $("$CC" --version) == *'Free Software Foundation'* ]]; then
    library=$(install_with -DBUILD_SHARED_LIBS=OFF -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON)
    LIBRARY_PATH=$library bash -c "${check/prog.f/prog.f -flto -O1 -s}" >shown
    cat shown
    ! grep 'libslicot\.' shown && grep 'mb02qd.c.o' shown || fail "SLICOT wins: $(<shown)"
fi
