# Takes every C and Fortran routine from the manual's recipes, and runs it in recipes.f90.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

blocks() {
    local number=0
    while doc_block docs/recipes.md "$1" $((++number)); do :; done
}
blocks c >in_c.c
blocks fortran | sed '/^program /,/^end program/d' >in_fortran.f90
"$CC" -std=c11 -Wall -Wextra -Werror -I"$SOURCE/include" -c in_c.c
"$FC" -c "$SOURCE/include/slicot_lsq.f90"
"$FC" -Wall -Werror -fcheck=bounds -finit-real=nan -c in_fortran.f90
"$FC" -Wall -Werror -Wno-uninitialized -fcheck=bounds -c "$SOURCE/tests/checks/recipes.f90"

for name in $(nm --defined-only in_c.o in_fortran.o | awk '$2 == "T" { print $3 }'); do
    grep -qw "$name" <(nm --undefined-only recipes.o) || fail "recipes.f90 does not call $name"
done
"$FC" recipes.o in_c.o in_fortran.o slicot_lsq.o "$ARCHIVE" -llapack -lblas -lm -o recipes
for engine in default lapack; do
    SLICOT_LSQ_ENGINE=$engine ./recipes | tee output
    grep -qx 'all recipes hold' output || fail "XERBLA stopped the program"
done
