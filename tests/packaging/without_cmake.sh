# The manual's recipe for a C compiler alone gives the whole library, vector kernels included.
source "$SOURCE/tests/support/script.sh"

cp -r "$SOURCE"/{include,src} .
cc() { command "$CC" "$@" -O0; } # to save time
export -f cc
run_block docs/linking.md 7
"$CC" -Iinclude "$SOURCE"/examples/{mb02qd_example,list_input}.c libslicot_lsq.a -llapack -lblas \
    -lm -o example
solves_published_example ./example

cat >describe.c <<'END'
#include <slicot_lsq.h>
#include <stdio.h>
int main(void)
{
    slicot_lsq_set_threads(3);
    printf("%s %s %d\n", slicot_lsq_version(), slicot_lsq_kernel(), slicot_lsq_threads());
}
END
"$CC" -Iinclude describe.c libslicot_lsq.a -llapack -lblas -lm -o by_hand
"$CC" -Iinclude describe.c "$ARCHIVE" -llapack -lblas -lm -o by_cmake
diff <(./by_hand) <(./by_cmake) || fail "the two builds differ"
