# The regression test: our example programs print the published and the hand-derived results.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

for program in mb02qd_example_c mb02qd_example_fortran; do
    for data in "$SOURCE"/examples/data/*.dat; do
        "$BUILD/examples/$program" <"$data" >output 2>errors
        same_output "${data%.dat}.res" output
        [[ ! -s errors ]] || fail "$program complains about $data: $(<errors)"
    done
done

cat >expected <<'END'
A model of order 6 has rank 8, so the plant has order 2.
The gap in the singular values there is clear.
a(1) =  1.5000   b(1) =  1.0000
a(2) = -0.7000   b(2) =  0.5000
END
"$BUILD/examples/arx_order" >output
same_output expected output

# The rows of the spin axes are orthogonal, so the least effort is (0.5, 0.25, -0.5, -0.25) + 0.5.
# The null space is spanned by (1, -1, 1, -1).
cat >expected <<'END'
Least effort:      1.0000  0.7500  0.0000  0.2500
Within the limit:  0.9000  0.8500 -0.1000  0.3500
Torque delivered:  0.8000  0.4000  1.2000
END
"$BUILD/examples/torque_sharing" >output
same_output expected output
