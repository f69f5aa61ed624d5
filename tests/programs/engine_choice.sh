# The environment chooses the engine, else the build; C and Fortran name the choice, and only the
# default engine calls DGEQP3.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

cat >caller.f90 <<'END'
use slicot_lsq
double precision :: a(1, 1) = 2, tau(1), sval(3), dwork(4)
integer :: jpvt(1) = 0, rank, info
call mb03od('Q', 1, 1, a, 1, jpvt, 0d0, 0d0, tau, rank, sval, dwork, 4, info)
print '(a, 1x, i0)', slicot_lsq_engine(), rank
end

subroutine dgeqp3()
   write (*, '(a)', advance='no') 'DGEQP3 '
end
END
"$FC" -c "$SOURCE/include/slicot_lsq.f90" caller.f90
build_variant built -DSLICOT_LSQ_ENGINE=tuned
"$FC" caller.o slicot_lsq.o "$ARCHIVE" -llapack -lblas -o default
"$FC" caller.o slicot_lsq.o built/libslicot_lsq.a -llapack -lblas -o tuned

declare -A output=([default]='DGEQP3 default 1' [tuned]='tuned 1')
unset SLICOT_LSQ_ENGINE
for build in default tuned; do
    [[ $("./$build") == "${output[$build]}" ]] || fail "the build's choice $build does not apply"
    for value in default tuned tune ''; do
        expected=${output[${value:-none}]:-${output[$build]}}
        [[ $(SLICOT_LSQ_ENGINE=$value "./$build") == "$expected" ]] || fail "'$value' on $build"
    done
done
