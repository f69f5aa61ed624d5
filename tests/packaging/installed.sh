# An installed and then moved prefix serves CMake and pkg-config users, and wins over SLICOT.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands "$FC" pkg-config

quietly cmake --install "$BUILD" --prefix "$WORK/first"
mv first prefix
! grep -rIl -e "$WORK/first" -e "$BUILD" prefix || fail "an installed file names a build-time path"
find=(-DCMAKE_PREFIX_PATH="$WORK/prefix")
export PKG_CONFIG_PATH
PKG_CONFIG_PATH=$(dirname "$(find "$WORK/prefix" -name slicot_lsq.pc)")
read -ra flags < <(pkg-config --cflags --libs slicot_lsq)

consumer in_c 1 C "${C_EXAMPLE[@]}"
build_project in_c in_c/build "${find[@]}"
solves_published_example in_c/build/app

consumer in_fortran 2 Fortran "$SOURCE/examples/torque_sharing.f90"
mv in_fortran/{torque_sharing,main}.f90
build_project in_fortran in_fortran/build "${find[@]}"
in_fortran/build/app | grep 'delivered:  0.8000  0.4000  1.2000' || fail "wrong torque"

"$CC" "${C_EXAMPLE[@]:0:2}" "${flags[@]}" -o by_pkg_config
solves_published_example ./by_pkg_config

# Another target's --pop-state survives ours, in either order.
consumer whole 1 C "${C_EXAMPLE[@]}"
echo 'int registered;' >whole/plug_in.c
cat >>whole/CMakeLists.txt <<'END'
add_library(plug_in STATIC plug_in.c)
target_link_options(plug_in INTERFACE
    LINKER:--push-state,--whole-archive $<TARGET_FILE:plug_in> LINKER:--pop-state)
target_link_libraries(app PRIVATE plug_in)
add_executable(reversed $<TARGET_PROPERTY:app,SOURCES>)
target_link_libraries(reversed PRIVATE plug_in slicot_lsq::slicot_lsq)
END
build_project whole whole/build "${find[@]}"
for program in whole/build/{app,reversed}; do
    solves_published_example "$program"
    nm "$program" | grep -w registered || fail "$program lacks the whole archive"
    link=whole/build/CMakeFiles/${program##*/}.dir/link.txt
    [[ ! -f $link || $(grep -o pop-state "$link" | wc -l) == 2 ]] || fail "a state is left: $(<"$link")"
done

fetch_indirect_caller
"$FC" -std=legacy -c TAB01ND.f
for slicot in -l:libslicot.a -lslicot; do
    # The trap is real: without a reference of its own, the program gets SLICOT's.
    "$FC" TAB01ND.o "$ARCHIVE" "$slicot" -llapack -lblas -o trapped
    ! (uses_ours_indirectly ./trapped) &>/dev/null || fail "this test cannot tell ours from SLICOT's"

    "$FC" TAB01ND.o "${flags[@]}" "$slicot" -llapack -lblas -o by_pkg_config
    uses_ours_indirectly ./by_pkg_config

    for order in "slicot_lsq::slicot_lsq $slicot" "$slicot slicot_lsq::slicot_lsq"; do
        rm -rf indirect
        consumer indirect 1 Fortran TAB01ND.f
        sed -i "s/slicot_lsq::slicot_lsq/$order/" indirect/CMakeLists.txt
        build_project indirect indirect/build "${find[@]}"
        uses_ours_indirectly indirect/build/app
    done
done

# A target that lists SLICOT's sources. Empty routines stand for the four, and the archive for the rest.
consumer listed 1 Fortran TAB01ND.f
for name in MB02QD MB02QY MB03OD MB03OY; do
    printf '      %s\n' "SUBROUTINE $name" END >listed/$name.f
done
{
    sed '/^add_executable/,$d' listed/CMakeLists.txt
    echo 'file(GLOB SLICOT_SOURCES *.f)'
    doc_block docs/linking.md#moving-a-slicot-program-over cmake 1
    echo 'add_executable(app ${SLICOT_SOURCES})'
    echo 'target_link_libraries(app PRIVATE slicot_lsq::slicot_lsq -l:libslicot.a)'
} >filtered
mv filtered listed/CMakeLists.txt
build_project listed listed/build "${find[@]}"
uses_ours_indirectly listed/build/app
