# Sourced by the scripts that run what the manual shows, with SOURCE set to the checkout.

# doc_block PAGE LANGUAGE NUMBER: prints that fenced block of the page, counted from 1.
doc_block() {
    awk -v fence="\`\`\`$2" -v wanted="$3" '
        /^```/ { inside = $0 == fence && ++seen == wanted; next }
        inside { print; found = 1 }
        END { exit !found }' "$SOURCE/$1"
}

# run_block PAGE NUMBER: runs that block of commands as it stands, until one fails. The test "docs"
# finds a block that no script runs by searching for these calls.
run_block() {
    local commands
    commands=$(doc_block "$1" sh "$2") && bash -e -o pipefail -c "$commands"
}
