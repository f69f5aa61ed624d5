# The migration checklist names exactly those routines of SLICOT that reach the four, each in a row
# that says which.
source "$SOURCE/tests/support/script.sh"
needs_libraries libslicot.a

# Lines of CALLER CALLEE. Each member of the archive is named after its routine.
nm -A -u "$("$CC" -print-file-name=libslicot.a)" 2>/dev/null |
    sed -nE 's/.*:([^:]+)\.o: +U (.*)_$/\U\1 \2/p' >calls

# callers_of ROUTINE: directly or through others, but not through another of the four.
callers_of() {
    awk -v routine="$1" '
        $1 !~ /^MB0(2QD|2QY|3OD|3OY)$/ { caller[NR] = $1; callee[NR] = $2 }
        END {
            reached[routine]
            do {
                grown = 0
                for (k in caller)
                    if (callee[k] in reached && !(caller[k] in reached)) {
                        reached[caller[k]]
                        print caller[k]
                        grown = 1
                    }
            } while (grown)
        }' calls | sort
}

for routine in MB02QD MB02QY MB03OD MB03OY; do
    callers_of $routine >expected
    doc_text docs/linking.md#moving-a-slicot-program-over |
        awk -F '|' -v routine=$routine '/^\|/ && $3 ~ routine { print $2 }' |
        grep -oE '\b[A-Z]{2}[0-9]{2}[A-Z]{2}\b' | sort >listed
    same_output expected listed
done
