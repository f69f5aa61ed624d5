# A program builds against CPack's tarball and its Debian package. The package is really installed,
# and then removed, only if SLICOT_LSQ_TEST_INSTALLS is set.
source "$SOURCE/tests/support/script.sh"
source "$SOURCE/tests/packaging/consumers.sh"
needs_commands dpkg-deb

quietly cpack --config "$BUILD/CPackConfig.cmake" -B "$WORK"
consumer app 1 C "${C_EXAMPLE[@]}"

mkdir tarball
tar -xf slicot_lsq-*.tar.gz -C tarball --strip-components=1
build_project app from_tarball -DCMAKE_PREFIX_PATH="$WORK/tarball"
solves_published_example from_tarball/app

if [[ -n ${SLICOT_LSQ_TEST_INSTALLS:-} ]]; then
    trap 'dpkg --purge libslicot-lsq-dev; rm -rf "$WORK"' EXIT
    dpkg --install libslicot-lsq-dev_*.deb
    build_project app from_package
    "$CC" "${C_EXAMPLE[@]:0:2}" -lslicot_lsq -llapack -lblas -lm -o plain
    solves_published_example ./plain
else
    dpkg-deb --extract libslicot-lsq-dev_*.deb root
    build_project app from_package -DCMAKE_PREFIX_PATH="$WORK/root/usr"
fi
solves_published_example from_package/app
