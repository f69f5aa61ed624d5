# SLICOT's own example programs, unchanged and linked with this library alone, print the published
# results. So do our example programs, from SLICOT's data file.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

for name in MB02QD MB03OD; do
    fetch_slicot_examples "T$name.f" "$name.dat" "$name.res"
    "$FC" "T$name.f" "$ARCHIVE" -llapack -lblas -o program
    is_ours program "${name,,}_"
    ./program <"$name.dat" >output
    same_output "$name.res" output
done

for program in mb02qd_example_c mb02qd_example_fortran; do
    "$BUILD/examples/$program" <MB02QD.dat >output
    same_output MB02QD.res output
done
