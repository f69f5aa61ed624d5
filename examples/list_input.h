/* Fortran's list-directed input, READ (unit, *), for a C program.
 *
 * Bad input ends the program with a message that names the line and the cause. So does a null
 * value (",,", "3*" or an early "/"), for which Fortran would leave the variable undefined. Commas
 * that end a line are padding, as a spreadsheet saves it. */
#ifndef EXAMPLES_LIST_INPUT_H
#define EXAMPLES_LIST_INPUT_H

#include <stdbool.h>
#include <stdio.h>

enum { ITEM_LENGTH = 400 };

typedef struct {
    FILE *file;
    enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
    int next; /* one character of look-ahead; every kind of line end is '\n' */
    bool after_return;
    long line;
    long item_line;
    bool in_list;      /* the current READ has had an item */
    bool wants_letter; /* the item is read as one */
    bool lacks_title;  /* the first line looks like data, and nothing has yet shown otherwise */
    long long repeats; /* further uses of item */
    char item[ITEM_LENGTH + 1];
} list_input;

/* Skips a byte-order mark and the title line. */
list_input open_list_input(FILE *file);

/* The name says what is being read, for messages. */
long long read_integer(list_input *in, const char *name, long long least, long long most);
double read_real(list_input *in, const char *name);
/* The first letter of a word or a quoted string, in upper case: one of the two allowed. */
char read_letter(list_input *in, const char *name, const char allowed[2]);

/* Ends a READ statement: skips a remark on the rest of the line. A number there is an error, since
 * a decimal comma, a thousands separator or a fraction leaves one over. */
void end_read(list_input *in, const char *name);
/* The same for numbers that follow the last READ. */
void end_input(list_input *in);

/* Prints "line N: name: cause" for the last item, and exits. */
_Noreturn void reject_item(const list_input *in, const char *name, const char *cause);

#endif
