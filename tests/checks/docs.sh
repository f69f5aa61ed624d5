# Every C and Fortran block in the docs compiles and runs. The page's n-th block marked "output"
# is what its n-th program prints. Links lead somewhere. Some script runs each block of commands, and
# packaging/ builds the CMake blocks.
source "$SOURCE/tests/support/script.sh"
needs_commands "$FC"

"$FC" -c "$SOURCE/include/slicot_lsq.f90"
programs=0
for path in "$SOURCE/README.md" "$SOURCE"/docs/*.md; do
    page=${path#"$SOURCE/"}
    declare -A seen=([c]=0 [fortran]=0)
    for language in $(sed -nE 's/^```(c|fortran)$/\1/p' "$path"); do
        echo "$page: $language block $((++seen[$language]))"
        doc_block "$page" "$language" "${seen[$language]}" >"code.${language/fortran/f90}"
        if [[ $language == c ]]; then
            "$CC" -std=c11 -Wall -Wextra -Werror -I"$SOURCE/include" code.c "$ARCHIVE" \
                -llapack -lblas -lm -o program
        else
            "$FC" -Wall -Werror code.f90 slicot_lsq.o "$ARCHIVE" -llapack -lblas -o program
        fi
        ./program >output
        doc_block "$page" output $((seen[c] + seen[fortran])) >expected || fail "no output shown"
        same_output expected output
        programs=$((programs + 1))
    done
    for number in $(seq "$(grep -c '^```sh$' "$path")"); do
        grep -rqE "run_block $page $number\b" "$SOURCE"/{tests,.ci} || fail "$page: block $number is not run"
    done
    for link in $(grep -oE '\]\([^)#:]+[)#]' "$path" | sed -E 's/^..(.*).$/\1/'); do
        [[ -e $(dirname "$path")/$link ]] || fail "$page links to $link"
    done
done
((programs > 0)) || fail "no code was found"
