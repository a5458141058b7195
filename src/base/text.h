#ifndef KITH_BASE_TEXT_H
#define KITH_BASE_TEXT_H

#include <stdarg.h>

#include "base/error.h"
#include "base/memory.h"

/* A growing string. Zero is empty; after a failed allocation it stops growing and sets `failed`,
 * so check once at the end. Release with free(text.chars). */
typedef struct kith_text {
    char *chars;
    size_t length, capacity;
    bool failed;
} kith_text;

void kith_text_add(kith_text *text, const char *chars, size_t length);
void kith_text_put(kith_text *text, const char *string);
void kith_text_printf(kith_text *text, const char *format, ...) KITH_PRINTF(2, 3);
void kith_text_vprintf(kith_text *text, const char *format, va_list arguments) KITH_PRINTF(2, 0);
void kith_text_clear(kith_text *text);
const char *kith_text_get(const kith_text *text); /* never NULL */

/* Adds `string` made safe for a terminal: controls, direction overrides and bytes that are not
 * UTF-8 become visible escapes such as \x1b. */
void kith_text_put_printable(kith_text *text, const char *string);

char *kith_string_copy(const char *string);
char *kith_string_format(const char *format, ...) KITH_PRINTF(1, 2);

/* A total order in which runs of digits compare as numbers: 2 < 10, and 7 < 007. */
int kith_natural_compare(const char *a, const char *b);

/* Edits of whole characters, ignoring ASCII case; SIZE_MAX when either is over 127 bytes. */
size_t kith_edit_distance(const char *a, const char *b);

/* The whole string as a number, in any locale. */
bool kith_parse_u64(const char *string, uint64_t *value);
bool kith_parse_double(const char *string, double *value);

#endif
