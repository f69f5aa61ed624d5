# Every C and Fortran program in the docs compiles and runs. The page's n-th block marked "output"
# is what its n-th program prints. Links and their anchors lead somewhere. Some script runs each block
# of commands, recipes.sh runs the blocks that are routines, and packaging/ builds the CMake blocks.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

# anchors FILE: those of its headings, as GitHub forms them.
anchors() {
    awk '/^```/ { code = !code } !code && sub(/^#+ /, "") { print tolower($0) }' "$1" |
        LC_ALL=C tr -cd 'a-z0-9_ \n-' | tr ' ' -
}

"$FC" -c "$SOURCE/include/slicot_lsq.f90"
programs=0
for path in "$SOURCE/README.md" "$SOURCE"/docs/*.md; do
    page=${path#"$SOURCE/"}
    declare -A seen=([c]=0 [fortran]=0 [output]=0)
    for language in $(sed -nE 's/^```(c|fortran)$/\1/p' "$path"); do
        echo "$page: $language block $((++seen[$language]))"
        doc_block "$page" "$language" "${seen[$language]}" >"code.${language/fortran/f90}"
        if ! grep -qE '^(int main|program )' "code.${language/fortran/f90}"; then
            [[ $page == docs/recipes.md ]] || fail "$page: no test runs a block that is not a program"
            continue
        elif [[ $language == c ]]; then
            "$CC" -std=c11 -Wall -Wextra -Werror -I"$SOURCE/include" code.c "$ARCHIVE" \
                -llapack -lblas -lm -o program
        else
            "$FC" -Wall -Werror code.f90 slicot_lsq.o "$ARCHIVE" -llapack -lblas -o program
        fi
        ./program >output
        doc_block "$page" output $((++seen[output])) >expected || fail "no output shown"
        same_output expected output
        programs=$((programs + 1))
    done
    for number in $(seq "$(grep -c '^```sh$' "$path")"); do
        grep -rqE "run_block $page $number\b" "$SOURCE"/{tests,.ci} || fail "$page: block $number is not run"
    done
    for link in $(grep -oE '\]\([^): ]+\)' "$path" | sed -E 's/^..(.*).$/\1/'); do
        target=$(dirname "$path")/${link%%#*}
        [[ $link != '#'* ]] || target=$path
        [[ -e $target ]] || fail "$page links to $link"
        [[ $link != *'#'* ]] || grep -qxF -- "${link#*#}" <(anchors "$target") ||
            fail "$page links to $link, which is no heading"
    done
done
((programs > 0)) || fail "no code was found"
