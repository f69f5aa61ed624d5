#include "lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int run_lines(bool (*run)(char *line, const routines *slicot))
{
    routines slicot;
    if (!load_slicot(&slicot)) {
        fprintf(stderr, "libslicot.so.0 is not installed\n");
        return EXIT_FAILURE;
    }
    bool is_well = true;
    char line[200];
    while (fgets(line, sizeof line, stdin) != NULL) {
        if (line[0] != '#' && line[0] != '\n')
            is_well = run(line, &slicot) && is_well;
        fflush(stdout);
    }
    return is_well ? EXIT_SUCCESS : EXIT_FAILURE;
}

const char *next_word(char **line)
{
    char *const word = *line + strspn(*line, " ");
    char *const end = word + strcspn(word, " \n");
    *line = *end != '\0' ? end + 1 : end;
    *end = '\0';
    return word;
}

ptrdiff_t next_number(char **line)
{
    return strtol(*line, line, 10);
}
