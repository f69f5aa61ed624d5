# A program names the library's release even where the linker or the optimizer drops all it can.
source "$SOURCE/tests/support/script.sh"

build_variant sections -DCMAKE_C_FLAGS='-O1 -ffunction-sections -fdata-sections'
build_variant whole -DCMAKE_C_FLAGS='-O2 -ffunction-sections -fdata-sections' \
    -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON
for name in "${ROUTINES[@]}"; do
    names_its_release "$name" sections/libslicot_lsq.a
    names_its_release "$name" -O2 -flto -ffunction-sections -fdata-sections whole/libslicot_lsq.a
done
