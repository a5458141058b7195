#ifndef KITH_BASE_ASCII_H
#define KITH_BASE_ASCII_H

/* Keywords compared without their case. The C library's strcasecmp and tolower follow the locale,
 * and in a Turkish one "ID" is not "id". */

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline bool kith_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char kith_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Compares at most `length` bytes. */
static inline bool kith_same_start(const char *a, const char *b, size_t length)
{
    for (; length && kith_lower(*a) == kith_lower(*b); length--, a++, b++)
        if (!*a)
            return true;
    return !length;
}

static inline bool kith_same_word(const char *a, const char *b)
{
    return kith_same_start(a, b, (size_t)-1);
}

static inline bool kith_starts_with(const char *text, const char *start)
{
    return kith_same_start(text, start, strlen(start));
}

/* Where `part` first stands in `text`, or NULL. */
static inline const char *kith_find_word(const char *text, const char *part)
{
    for (const size_t length = strlen(part); *text; text++)
        if (kith_same_start(text, part, length))
            return text;
    return NULL;
}

#endif
