#ifndef KITH_IO_READ_DECODE_H
#define KITH_IO_READ_DECODE_H

#include <iconv.h>

#include "base/text.h"

/* Turns bytes into valid UTF-8 with LF line ends and no byte-order mark. */
typedef struct kith_decoder {
    char encoding[40];
    iconv_t converter; /* from `encoding`; for UTF-8, from Windows-1252 for the stray bytes */
    bool opened, is_utf8, is_strict;
    bool after_return;
    bool faulted;          /* met a NUL, or bytes that the encoding does not have */
    uint64_t stray_count;  /* bytes that were not UTF-8 */
    size_t first_stray_at; /* in the output, when it happened */
} kith_decoder;

/* The encoding that the first bytes mark or declare, else "UTF-8". */
void kith_sniff_encoding(const char *bytes, size_t size, char encoding[static 40]);
/* Unless they are `whole`, the last character may be cut short. */
bool kith_is_utf8(const char *bytes, size_t size, bool whole);

/* False if iconv does not know the encoding. Unless `is_strict`, UTF-8 forgives stray bytes. */
bool kith_decoder_open(kith_decoder *decoder, const char *encoding, bool is_strict);
/* Appends to `out` and returns the bytes used: not those of a character cut short, unless `last`.
 */
size_t kith_decode(kith_decoder *decoder, const char *bytes, size_t size, bool last,
                   kith_text *out);
void kith_decoder_close(kith_decoder *decoder);

#endif
