#include "io/write/escape.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "io/guard.h"

void kith_write_quoted(FILE *stream, const char *prefix, const char *text)
{
    putc('"', stream);
    fputs(prefix, stream);
    for (; *text; text++) {
        if (*text == '"')
            putc('"', stream);
        putc(*text, stream);
    }
    putc('"', stream);
}

/* Every common separator is quoted, because spreadsheets choose theirs by the user's language.
 * So is a start that would make a line a comment, or a file JSON, XML or Pajek. */
static bool needs_quotes(const char *text)
{
    const size_t length = strlen(text);
    return length > 0 &&
           (strpbrk(text, ",;|\t\"\r\n") || strchr("#%[{<* ", text[0]) || text[length - 1] == ' ');
}

void kith_write_cell(FILE *stream, const char *text, bool for_spreadsheet)
{
    const char *guard = (for_spreadsheet || *text == '\'') && kith_needs_guard(text) ? "'" : "";
    if (needs_quotes(text)) {
        kith_write_quoted(stream, guard, text);
    } else {
        fputs(guard, stream);
        fputs(text, stream);
    }
}

/* Steps over one character. A byte that is not UTF-8 gives -1. */
static int32_t take_character(const char **text)
{
    int32_t code = (unsigned char)**text;
    utf8proc_ssize_t size = 1;
    if (code >= 0x80)
        size = utf8proc_iterate((const uint8_t *)*text, (utf8proc_ssize_t)strnlen(*text, 4), &code);
    *text += size > 0 ? size : 1;
    return size > 0 ? code : -1;
}

static bool is_control(int32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0);
}

void kith_write_json_string(FILE *stream, const char *text)
{
    putc('"', stream);
    while (*text) {
        const char *start = text;
        const int32_t code = take_character(&text);
        if (code == '"' || code == '\\')
            fprintf(stream, "\\%c", (char)code);
        else if (is_control(code) || (code >= 0x2028 && code <= 0x202e) ||
                 (code >= 0x2066 && code <= 0x2069))
            fprintf(stream, "\\u%04x", code < 0 ? 0xfffdU : (unsigned)code);
        else
            fwrite(start, 1, (size_t)(text - start), stream);
    }
    putc('"', stream);
}

static const char *entity(int32_t code)
{
    switch (code) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    /* A parser would turn these three into spaces inside an attribute. */
    case '\t':
        return "&#9;";
    case '\n':
        return "&#10;";
    case '\r':
        return "&#13;";
    default:
        return NULL;
    }
}

void kith_write_markup(FILE *stream, const char *text)
{
    while (*text) {
        const char *start = text;
        const int32_t code = take_character(&text);
        if (entity(code))
            fputs(entity(code), stream);
        else if (is_control(code))
            fprintf(stream, "\\x%02x", code < 0 ? (unsigned char)*start : (unsigned)code);
        else if (code == 0xfffe || code == 0xffff)
            fprintf(stream, "\\u%04x", (unsigned)code);
        else
            fwrite(start, 1, (size_t)(text - start), stream);
    }
}

const char *kith_shortest_digits(double value, char digits[KITH_NUMBER_SIZE])
{
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, KITH_NUMBER_SIZE, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    return digits;
}

void kith_write_number(FILE *stream, double value)
{
    char digits[KITH_NUMBER_SIZE];
    fputs(kith_shortest_digits(value, digits), stream);
}
