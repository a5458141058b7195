#include "base/text.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/ascii.h"
#include "base/vec.h"

static bool make_room(kith_text *text, size_t extra)
{
    const size_t wanted = text->length + extra + 1;
    if (!text->failed && wanted > text->capacity)
        text->chars = kith_vec_grow(text->chars, &text->capacity, wanted, 1);
    text->failed = text->failed || !text->chars || wanted > text->capacity;
    return !text->failed;
}

void kith_text_add(kith_text *text, const char *chars, size_t length)
{
    if (!make_room(text, length))
        return;
    if (length)
        memcpy(text->chars + text->length, chars, length);
    text->length += length;
    text->chars[text->length] = '\0';
}

void kith_text_put(kith_text *text, const char *string)
{
    kith_text_add(text, string, strlen(string));
}

void kith_text_vprintf(kith_text *text, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        text->failed = true;
    else if (make_room(text, (size_t)length))
        text->length +=
            (size_t)vsnprintf(text->chars + text->length, (size_t)length + 1, format, arguments);
}

void kith_text_printf(kith_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    kith_text_vprintf(text, format, arguments);
    va_end(arguments);
}

void kith_text_clear(kith_text *text)
{
    text->length = 0;
    text->failed = false;
    if (text->chars)
        text->chars[0] = '\0';
}

const char *kith_text_get(const kith_text *text)
{
    return text->chars ? text->chars : "";
}

static bool steers_terminal(int32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

void kith_text_put_printable(kith_text *text, const char *string)
{
    const uint8_t *at = (const uint8_t *)string;
    const uint8_t *end = at + strlen(string);
    while (at < end) {
        int32_t code = 0;
        const utf8proc_ssize_t size = utf8proc_iterate(at, end - at, &code);
        if (size <= 0)
            kith_text_printf(text, "\\x%02x", *at);
        else if (steers_terminal(code))
            kith_text_printf(text, code < 0x100 ? "\\x%02x" : "\\u%04x", (unsigned)code);
        else
            kith_text_add(text, (const char *)at, (size_t)size);
        at += size > 0 ? size : 1;
    }
}

char *kith_string_copy(const char *string)
{
    return kith_copy(string, strlen(string) + 1, 1);
}

char *kith_string_format(const char *format, ...)
{
    kith_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    kith_text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text.chars;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Steps over a run of digits, and gives the part of it after any leading zeros. */
static size_t take_number(const char **at, const char **significant)
{
    while (**at == '0')
        (*at)++;
    *significant = *at;
    while (is_digit(**at))
        (*at)++;
    return (size_t)(*at - *significant);
}

int kith_natural_compare(const char *a, const char *b)
{
    int by_zeros = 0;
    while (*a || *b) {
        if (!is_digit(*a) || !is_digit(*b)) {
            if (*a != *b)
                return (unsigned char)*a < (unsigned char)*b ? -1 : 1;
            a++, b++;
            continue;
        }
        const char *a_start = a, *b_start = b, *a_digits = NULL, *b_digits = NULL;
        const size_t a_size = take_number(&a, &a_digits), b_size = take_number(&b, &b_digits);
        if (a_size != b_size)
            return a_size < b_size ? -1 : 1;
        const int by_value = memcmp(a_digits, b_digits, a_size);
        if (by_value)
            return by_value;
        if (!by_zeros)
            by_zeros = (a - a_start > b - b_start) - (a - a_start < b - b_start);
    }
    return by_zeros;
}

enum { LONGEST_COMPARED = 127 };

/* Packs the bytes of each UTF-8 character into one number, and says how many there are. */
static size_t list_characters(const char *text, uint32_t characters[LONGEST_COMPARED])
{
    size_t count = 0;
    for (; *text; text++) {
        const unsigned char byte = (unsigned char)kith_lower(*text);
        if (count && (byte & 0xc0) == 0x80)
            characters[count - 1] = characters[count - 1] << 8 | byte;
        else
            characters[count++] = byte;
    }
    return count;
}

size_t kith_edit_distance(const char *a, const char *b)
{
    if (strlen(a) > LONGEST_COMPARED || strlen(b) > LONGEST_COMPARED)
        return SIZE_MAX;
    uint32_t from[LONGEST_COMPARED], to[LONGEST_COMPARED];
    size_t row[LONGEST_COMPARED + 1];
    const size_t a_size = list_characters(a, from), b_size = list_characters(b, to);
    for (size_t j = 0; j <= b_size; j++)
        row[j] = j;
    for (size_t i = 1; i <= a_size; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b_size; j++) {
            const size_t replaced = diagonal + (from[i - 1] != to[j - 1]);
            diagonal = row[j];
            row[j] = KITH_MIN(replaced, KITH_MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_size];
}

bool kith_parse_u64(const char *string, uint64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoull(string, &end, 10);
    return is_digit(*string) && !*end && errno == 0;
}

bool kith_parse_double(const char *string, double *value)
{
    /* The C locale is a static object: asking for it allocates nothing. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return false;
    char *end = NULL;
    locale_t before = uselocale(plain);
    *value = strtod(string, &end);
    uselocale(before);
    freelocale(plain);
    return end != string && !*end;
}
