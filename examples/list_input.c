#include "list_input.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

/* ---- Characters ---- */

static int read_character(const list_input *in)
{
    const int first = getc(in->file);
    if (in->encoding == BYTES || first == EOF)
        return first;
    const int second = getc(in->file);
    const bool is_little = in->encoding == UTF16_LITTLE;
    if ((is_little ? second : first) != 0)
        return '?';
    return is_little ? first : second;
}

static void advance(list_input *in)
{
    in->line += in->next == '\n';
    in->next = read_character(in);
    if (in->after_return && in->next == '\n')
        in->next = read_character(in);
    in->after_return = in->next == '\r';
    if (in->after_return)
        in->next = '\n';
}

static bool is_next(const list_input *in, const char *characters)
{
    return in->next > 0 && strchr(characters, in->next) != NULL;
}

static bool is_number_next(const list_input *in)
{
    return is_next(in, digits) || is_next(in, "+-.");
}

static void skip(list_input *in, const char *characters)
{
    while (is_next(in, characters))
        advance(in);
}

static void skip_line(list_input *in)
{
    while (in->next != '\n' && in->next != EOF && in->next != '\0')
        advance(in);
    if (in->next == '\n')
        advance(in);
}

/* Skips UTF-8's mark and the numbers after it. True if they look like M, N, NRHS and so on, rather
 * than a title that starts with a number or a date. */
static bool skip_leading_data(list_input *in)
{
    int numbers = 0;
    skip(in, "\xef\xbb\xbf");
    for (skip(in, " \t"); is_number_next(in); skip(in, " \t,")) {
        skip(in, numbers < 3 ? digits : "0123456789+-.EeDdQq");
        if (is_number_next(in))
            return false;
        numbers++;
    }
    return numbers >= 4 || (numbers > 0 && (in->next == '\n' || in->next == EOF));
}

list_input open_list_input(FILE *file)
{
    list_input in = {.file = file, .line = 1, .item_line = 1};
    advance(&in);
    if (in.next == 0xff || in.next == 0xfe) {
        const int first = in.next;
        advance(&in);
        if (in.next == (first ^ 1)) {
            in.encoding = first == 0xff ? UTF16_LITTLE : UTF16_BIG;
            advance(&in);
        }
    }
    in.lacks_title = skip_leading_data(&in);
    skip_line(&in);
    return in;
}

/* ---- Items ---- */

static void name_likely_causes(long line)
{
    fprintf(stderr,
            "line %ld: note: look here and above for a decimal comma (2,5), a thousands separator "
            "(1,200 or 1 200), a fraction (1/2), or sizes that do not fit the data\n",
            line);
}

_Noreturn void reject_item(const list_input *in, const char *name, const char *cause)
{
    if (in->lacks_title) {
        fprintf(stderr, "line 1: the title line is missing; add a line of text above the data\n");
        exit(EXIT_FAILURE);
    }
    fprintf(stderr, "line %ld: %s: ", in->item_line, name);
    if (in->item[0] != '\0')
        fprintf(stderr, "\"%.40s\" ", in->item);
    fprintf(stderr, "%s\n", cause);
    /* Where a letter is due, a number is one that is left over. */
    if (strchr(in->item, ',') != NULL || (in->wants_letter && strpbrk(in->item, digits) != NULL))
        name_likely_causes(in->item_line);
    exit(EXIT_FAILURE);
}

/* Collects characters up to a separator, which does not count between quotes. */
static void scan_item(list_input *in, const char *name)
{
    int quote = 0;
    for (size_t length = 0; in->next != EOF && in->next != '\n'; advance(in)) {
        if (quote == 0 && is_next(in, " \t,/"))
            break;
        if (in->next == '\0') {
            in->item[0] = '\0';
            reject_item(in, name, "the line has a zero byte; save the file as plain text in UTF-8");
        }
        if (quote == 0 && in->next == ';')
            reject_item(in, name, "has a semicolon next; use blanks or commas, and decimal points");
        if (length == ITEM_LENGTH)
            reject_item(in, name, "is too long");
        if (quote == 0 && in->next == '\'' && length > 0 &&
            isdigit((unsigned char)in->item[length - 1]))
            reject_item(in, name, "has an apostrophe next; leave out thousands separators");
        if (is_next(in, "'\"") && (quote == 0 || quote == in->next))
            quote ^= in->next;
        in->item[length++] = (char)in->next;
        in->item[length] = '\0';
    }
    if (quote != 0)
        reject_item(in, name, "has no closing quote");
}

/* Splits "count*value". */
static void take_repeat_count(list_input *in, const char *name)
{
    char *const star = in->item + strspn(in->item, digits);
    if (star == in->item || *star != '*')
        return;
    errno = 0;
    in->repeats = strtoll(in->item, NULL, 10) - 1;
    if (in->repeats < 0 || errno != 0)
        reject_item(in, name, "has a repeat count that is zero or too large");
    memmove(in->item, star + 1, strlen(star));
}

/* Goes on to the next item; false if the commas before it stand for a null value. */
static bool skip_separators(list_input *in)
{
    const int allowed = in->in_list ? 1 : 0;
    int commas = 0;
    for (; is_next(in, " \t\n,"); advance(in)) {
        if (in->next == ',' && commas <= allowed)
            commas++;
        if (in->next == '\n' && commas > allowed)
            commas = allowed;
    }
    return commas <= allowed;
}

static void next_item(list_input *in, const char *name)
{
    if (in->repeats > 0) {
        in->repeats--;
        return;
    }
    const bool has_value = skip_separators(in);
    in->in_list = true;
    in->item[0] = '\0';
    if (in->next == EOF)
        reject_item(in, name, "the file ends before this value");
    in->item_line = in->line;
    if (has_value)
        scan_item(in, name);
    take_repeat_count(in, name);
    if (in->item[0] == '\0')
        reject_item(in, name,
                    in->next == '/'
                        ? "a slash comes before this value; write a fraction as a decimal number"
                        : "no value");
}

/* Words may follow a part, as a remark, but a number may not. */
static void refuse_number(list_input *in, const char *name)
{
    skip(in, " \t,;/'\"+-.");
    if (in->repeats == 0 && !is_next(in, digits))
        return;
    fprintf(stderr, "line %ld: a number is left over after %s\n", in->line, name);
    name_likely_causes(in->line);
    exit(EXIT_FAILURE);
}

void end_read(list_input *in, const char *name)
{
    if (!in->in_list) /* an empty array needs no line */
        return;
    if (in->next == '/') {
        advance(in);
        if (in->next != EOF && !is_next(in, " \t\n,"))
            reject_item(in, name, "has a slash next; write a fraction as a decimal number");
    }
    refuse_number(in, name);
    skip_line(in);
    in->in_list = false;
}

void end_input(list_input *in)
{
    skip(in, " \t\n,");
    refuse_number(in, "the last part");
}

/* ---- Values ---- */

long long read_integer(list_input *in, const char *name, long long least, long long most)
{
    next_item(in, name);
    char *end = NULL;
    errno = 0;
    const long long value = strtoll(in->item, &end, 10);
    if (*end != '\0')
        reject_item(in, name, "is not an integer");
    if (value < least || value > most || errno != 0) {
        char cause[80];
        snprintf(cause, sizeof cause, "is not between %lld and %lld", least, most);
        reject_item(in, name, cause);
    }
    return value;
}

double read_real(list_input *in, const char *name)
{
    next_item(in, name);
    /* Fortran's exponent starts with E, D, Q or just its sign; strtod wants an E. */
    char text[ITEM_LENGTH + 2];
    const size_t sign = in->item[0] == '+' || in->item[0] == '-';
    const int mantissa = (int)(sign + strspn(in->item + sign, ".0123456789"));
    const char *exponent = in->item + mantissa;
    const bool has_digits = (size_t)mantissa > sign;
    const bool has_exponent = has_digits && *exponent != '\0';
    if (has_exponent && strchr("EeDdQq", *exponent) != NULL)
        exponent++;
    snprintf(text, sizeof text, "%.*s%s%s", mantissa, in->item, has_exponent ? "E" : "", exponent);

    char *end = NULL;
    const double value = strtod(text, &end);
    if (*end != '\0')
        reject_item(in, name, "is not a number");
    if (has_digits && isinf(value))
        reject_item(in, name, "is too large for double precision");
    return value;
}

char read_letter(list_input *in, const char *name, const char allowed[2])
{
    in->wants_letter = true;
    next_item(in, name);
    const bool is_quoted = in->item[0] == '\'' || in->item[0] == '"';
    const char letter = (char)toupper((unsigned char)in->item[is_quoted]);
    if (letter != allowed[0] && letter != allowed[1]) {
        char cause[40];
        snprintf(cause, sizeof cause, "is neither %c nor %c", allowed[0], allowed[1]);
        reject_item(in, name, cause);
    }
    /* With a title lost, the letter would not have been in its place. */
    in->lacks_title = false;
    in->wants_letter = false;
    return letter;
}
