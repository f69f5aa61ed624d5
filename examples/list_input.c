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

static void note_split(list_input *in)
{
    if (in->split_line == 0 && in->line > 1)
        in->split_line = in->line;
}

/* Whether the text that ended so many characters ago fits the pattern, where 9 is any digit, 1 any
 * but zero, ^ what may come before a number, and $ what ends a word. */
static bool has_just_read(const list_input *in, const char *pattern, size_t ago)
{
    const char *c = in->recent + RECENT_LENGTH - ago - strlen(pattern);
    for (; *pattern != '\0'; c++, pattern++) {
        const char *const set = *pattern == '9'   ? digits
                                : *pattern == '1' ? digits + 1
                                : *pattern == '^' ? " \t\n,+-*"
                                : *pattern == '$' ? " \t\n/"
                                                  : NULL;
        if (set != NULL ? strchr(set, *c) == NULL : *c != *pattern)
            return false;
    }
    return true;
}

/* Looks for the last group of a number such as 1,200.50, 1 200 or 1.200,50. A list such as 1,200,3
 * or 1.5,200.5 has none. */
static void watch_thousands(list_input *in)
{
    static const char *const leads[] = {"^1", "^19", "^199"};
    static const char *const groups[] = {",999$", ",999,$", ",999.",   ",099,",    " 999$",
                                         " 999,", " 999.",  ".999,9$", ".999,99$", ".999,999$"};
    memmove(in->recent, in->recent + 1, RECENT_LENGTH - 1);
    in->recent[RECENT_LENGTH - 1] = (char)(in->next == EOF ? '\n' : in->next);
    if (isdigit(in->next) || in->split_line > 0)
        return;
    for (size_t g = 0; g < sizeof groups / sizeof *groups; g++) {
        if (!has_just_read(in, groups[g], 0))
            continue;
        for (size_t k = 0; k < sizeof leads / sizeof *leads; k++)
            if (has_just_read(in, leads[k], strlen(groups[g])))
                note_split(in);
    }
}

/* A word such as 2,5 is two values, but may have been meant as one. */
static void watch_commas(list_input *in, int previous)
{
    if (in->next == EOF || isspace(in->next)) {
        if (in->word_commas == 1 && in->splits_digits)
            note_split(in);
        in->word_commas = 0;
        in->splits_digits = false;
    } else if (previous == ',') {
        in->splits_digits = isdigit(in->next) != 0;
    }
    if (in->word_commas < 2)
        in->word_commas += (in->next == ',') + 2 * (in->next == '.');
}

static void advance(list_input *in)
{
    const int previous = in->next;
    in->line += previous == '\n';
    in->next = read_character(in);
    if (in->after_return && in->next == '\n')
        in->next = read_character(in);
    in->after_return = in->next == '\r';
    if (in->after_return)
        in->next = '\n';
    watch_commas(in, previous);
    watch_thousands(in);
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

static const char split_advice[] =
    "a decimal comma or a thousands separator splits a number; write it as 1200.5";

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
    if (in->split_line > 0 || strchr(in->item, ',') != NULL)
        fprintf(stderr, "line %ld: note: %s\n", in->split_line > 0 ? in->split_line : in->item_line,
                split_advice);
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
        reject_item(in, name, in->next == '/' ? "a slash comes before this value" : "no value");
}

static void drop_values(const list_input *in, long line, const char *where, const char *name)
{
    if (in->split_line > 0) {
        fprintf(stderr, "line %ld: too many values %s%s\n", line, where, name);
        fprintf(stderr, "line %ld: note: %s\n", in->split_line, split_advice);
        exit(EXIT_FAILURE);
    }
    fprintf(stderr, "line %ld: warning: the values %s%s are ignored\n", line, where, name);
}

/* A slash ends the list, and a remark may follow it. */
static void check_slash(list_input *in, const char *name, bool touches_item)
{
    advance(in);
    if (touches_item && is_number_next(in))
        reject_item(in, name, "has a slash next; write a fraction as a decimal number");
    skip(in, " \t");
    if (is_number_next(in))
        fprintf(stderr, "line %ld: warning: the slash ends %s; it does not divide\n", in->line,
                name);
}

void end_read(list_input *in, const char *name)
{
    if (!in->in_list) /* an empty array needs no line */
        return;
    const long line = in->line;
    const bool slash_touches = in->next == '/';
    skip(in, " \t,");
    const bool has_more = in->repeats > 0 || is_number_next(in);
    if (in->next == '/')
        check_slash(in, name, slash_touches);
    skip_line(in);
    if (has_more)
        drop_values(in, line, "after ", name);
    in->in_list = false;
    in->repeats = 0;
}

void end_input(list_input *in)
{
    skip(in, " \t\n,");
    if (is_number_next(in))
        drop_values(in, in->line, "from here on", "");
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
    next_item(in, name);
    const bool is_quoted = in->item[0] == '\'' || in->item[0] == '"';
    const char letter = (char)toupper((unsigned char)in->item[is_quoted]);
    if (letter != allowed[0] && letter != allowed[1]) {
        char cause[40];
        snprintf(cause, sizeof cause, "is neither %c nor %c", allowed[0], allowed[1]);
        reject_item(in, name, cause);
    }
    /* With a title lost or a number split, the letter would not have been in its place. */
    in->lacks_title = false;
    in->split_line = 0;
    return letter;
}
