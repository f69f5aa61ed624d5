# Sourced by the scripts that run what the manual shows, with SOURCE set to the checkout.

# doc_text PAGE[#SECTION]: prints the page, or its section of that anchor.
doc_text() {
    awk -v wanted="${1#"${1%#*}"}" '
        /^## / { anchor = "#" tolower(substr($0, 4)); gsub(/ /, "-", anchor) }
        wanted == "" || anchor == wanted' "$SOURCE/${1%#*}"
}

# doc_code PAGE[#SECTION] START: prints the inline code that starts so.
doc_code() {
    doc_text "$1" | grep -o "\`$2[^\`]*" | cut -c2-
}

# doc_block PAGE[#SECTION] LANGUAGE NUMBER: prints that fenced block, counted from 1.
doc_block() {
    doc_text "$1" | awk -v fence="\`\`\`$2" -v wanted="$3" '
        /^```/ { inside = $0 == fence && ++seen == wanted; next }
        inside { print; found = 1 }
        END { exit !found }'
}

# run_block PAGE NUMBER: runs that block of commands as it stands, until one fails. The test "docs"
# finds a block that no script runs by searching for these calls.
run_block() {
    local commands
    commands=$(doc_block "$1" sh "$2") && bash -e -o pipefail -c "$commands"
}
