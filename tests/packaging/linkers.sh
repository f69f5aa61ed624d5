# The checklist's link line and its check hold where the compiler links with gold, lld or mold.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands gfortran ld.gold ld.lld ld.mold
needs_libraries lapack/liblapack.a blas/libblas.a
fetch_indirect_caller
cp TAB01ND.f prog.f

mkdir bin static shared
cp "$ARCHIVE" static
"$CC" -shared -Wl,--whole-archive "$ARCHIVE" -Wl,--no-whole-archive -llapack -lblas -lm \
    -o shared/libslicot_lsq.so
gfortran=$(type -P gfortran)
export PATH=$WORK/bin:$PATH LD_LIBRARY_PATH=$WORK/shared:${LD_LIBRARY_PATH:-}

# A BLAS that only another library loads, as Debian's libblas.so.3 loads OpenBLAS.
echo 'int openblas_get_num_threads(void) { return 5; }' | "$CC" -shared -fPIC -xc - -o shared/libinner.so
echo 'int outer;' | "$CC" -shared -fPIC -xc - -Wl,--no-as-needed -Lshared -linner -o shared/libouter.so
cat >threads.c <<'END'
#include <slicot_lsq.h>
#include <stdio.h>
int main(void) { printf("%d\n", (int)slicot_lsq_threads()); }
END
reference=("$("$CC" -print-file-name=lapack/liblapack.a)" "$("$CC" -print-file-name=blas/libblas.a)")
"$CC" -I"$SOURCE/include" -c threads.c

for linker in gold lld mold; do
    printf '#!/bin/sh\nexec "%s" -fuse-ld=%s "$@"\n' "$gfortran" $linker >bin/gfortran
    chmod +x bin/gfortran
    for kind in static shared; do
        echo "$linker, $kind"
        LIBRARY_PATH=$WORK/$kind run_block docs/linking.md 1
        uses_ours_indirectly ./prog
        LIBRARY_PATH=$WORK/$kind run_block docs/linking.md 2 | names_ours 4
    done

    "$CC" -fuse-ld=$linker threads.o "$ARCHIVE" -Wl,--no-as-needed -Lshared -louter "${reference[@]}" \
        -lgfortran -lm -o threads
    count=$(env -u SLICOT_LSQ_NUM_THREADS ./threads)
    [[ $count == 5 || $linker$count == mold1 ]] || fail "$linker gives $count threads"
    [[ $(SLICOT_LSQ_NUM_THREADS=5 ./threads) == 5 ]] || fail "the reference's remedy fails with $linker"
done
