# The environment chooses the setting, else the build. The library names it, and calls LAPACK's
# factorizations only where that setting says so.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

cat >caller.f90 <<'END'
use slicot_lsq
double precision :: a(2, 1) = 2, tau(1), sval(3), dwork(4)
integer :: jpvt(1) = 0, ranks(2), info
call mb03od('Q', 2, 1, a, 2, jpvt, 0d0, 0d0, tau, ranks(1), sval, dwork, 4, info)
call mb03oy(2, 1, a, 2, 0d0, 0d0, ranks(2), sval, jpvt, tau, dwork, info)
print '(a, 2(1x, i0))', slicot_lsq_engine(), ranks
end

subroutine dgeqp3()
   write (*, '(a)', advance='no') 'DGEQP3 '
end

subroutine dlarfg()
   write (*, '(a)', advance='no') 'DLARFG '
end
END
"$FC" -c "$SOURCE/include/slicot_lsq.f90" caller.f90
declare -A output=([lapack]='DGEQP3 DLARFG lapack 1 1' [default]='DGEQP3 default 1 1' [tuned]='tuned 1 1')
unset SLICOT_LSQ_ENGINE

# is_built_for SETTING LINK_ARGUMENT...
is_built_for() {
    local value name
    "$FC" caller.o slicot_lsq.o "${@:2}" -llapack -lblas -o caller
    [[ $(./caller) == "${output[$1]}" ]] || fail "a build for $1 prints $(./caller)"
    for value in lapack default tuned LAPACK Default tUNEd tune lapack2 lapack_and_a_long_tail ''; do
        name=${value,,}
        [[ $(SLICOT_LSQ_ENGINE=$value ./caller) == "${output[${name:-none}]:-${output[$1]}}" ]] ||
            fail "'$value' on a build for $1"
    done
}

# by_hand SETTING [FLAG]...: only one file depends on the flags.
by_hand() {
    "$CC" -std=c11 -I"$SOURCE"/{include,src} "${@:2}" -c "$SOURCE/src/runtime/settings.c"
    is_built_for "$1" settings.o built/libslicot_lsq.a
}

build_variant built
is_built_for default built/libslicot_lsq.a
for setting in lapack tuned default; do
    for spelling in $setting "${setting^^}" "${setting^}"; do
        build_variant built -DSLICOT_LSQ_ENGINE="$spelling"
        is_built_for $setting built/libslicot_lsq.a
        by_hand $setting -DSLICOT_LSQ_ENGINE="$spelling"
    done
done
by_hand default
! "$CC" -I"$SOURCE"/{include,src} -DSLICOT_LSQ_ENGINE=lapak -c "$SOURCE/src/runtime/settings.c" 2>/dev/null ||
    fail "the macro takes a wrong name"

# The kernel's name may be in any case too.
printf '#include <slicot_lsq.h>\n#include <stdio.h>\nint main(void) { puts(slicot_lsq_kernel()); }\n' >kernel.c
"$CC" -I"$SOURCE/include" kernel.c "$ARCHIVE" -llapack -lblas -lm -o kernel
[[ $(SLICOT_LSQ_KERNEL=Generic ./kernel) == generic ]] || fail "Generic is not taken"
[[ $(SLICOT_LSQ_KERNEL=AVX2 ./kernel) == "$(SLICOT_LSQ_KERNEL=avx2 ./kernel)" ]] || fail "AVX2 is not taken"
