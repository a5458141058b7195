#include "io/read/stream/decode.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/vec.h"
#include "io/read/cells.h"

enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a, LONGEST_CHARACTER = 4 };

static const char *marked_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xef\xbb\xbf", 3, "UTF-8"},
                 {"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < KITH_COUNT(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0)
            return marks[i].encoding;
    return NULL;
}

/* Separators and line ends are ASCII, so unmarked UTF-16 has many NULs, nearly all on one side. */
static const char *unmarked_utf16(const char *bytes, size_t size)
{
    size_t zeros[2] = {0, 0};
    size = KITH_MIN(size, 4096);
    for (size_t i = 0; i < size; i++)
        zeros[i & 1] += !bytes[i];
    for (size_t side = 0; side < 2; side++)
        if (zeros[side] > 1 && zeros[side] > size / 24 && zeros[side] > 4 * zeros[!side])
            return side ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static bool declared_encoding(const char *bytes, size_t size, char encoding[static 40])
{
    char start[160];
    snprintf(start, sizeof start, "%.*s", (int)KITH_MIN(size, sizeof start), bytes);
    start[strcspn(start, ">")] = '\0';
    const char *key = kith_starts_with(start, "<?xml") ? strstr(start, "encoding") : NULL;
    /* A declaration that can be read as ASCII is not in UTF-16, whatever it says. */
    return key && sscanf(key, "encoding%*[ =\"']%39[-_A-Za-z0-9]", encoding) == 1 &&
           !kith_starts_with(encoding, "utf") && !kith_name_mentions(encoding, "ascii");
}

void kith_sniff_encoding(const char *bytes, size_t size, char encoding[static 40])
{
    const char *found = marked_encoding(bytes, size);
    if (!found)
        found = unmarked_utf16(bytes, size);
    if (found || !declared_encoding(bytes, size, encoding))
        snprintf(encoding, 40, "%s", found ? found : "UTF-8");
}

/* 0 when the bytes are not UTF-8. */
static size_t character_size(const char *at, size_t left, int32_t *code)
{
    const utf8proc_ssize_t size =
        utf8proc_iterate((const uint8_t *)at, (utf8proc_ssize_t)left, code);
    return size > 0 ? (size_t)size : 0;
}

bool kith_is_utf8(const char *bytes, size_t size, bool whole)
{
    int32_t code = 0;
    for (size_t at = 0, step; at < size; at += step)
        if (!(step = character_size(bytes + at, size - at, &code)))
            return !whole && size - at < LONGEST_CHARACTER && !memchr(bytes + at, '\n', size - at);
    return true;
}

bool kith_decoder_open(kith_decoder *decoder, const char *encoding, bool is_strict)
{
    *decoder = (kith_decoder){.is_utf8 = kith_name_in(encoding, "utf8 utf8sig utf8bom"),
                              .is_strict = is_strict};
    snprintf(decoder->encoding, sizeof decoder->encoding, "%s", encoding);
    /* As Python spells them. */
    if (kith_name_in(encoding, "latin1 macroman"))
        encoding = kith_name_in(encoding, "latin1") ? "ISO-8859-1" : "MACINTOSH";
    decoder->converter = iconv_open("UTF-8", decoder->is_utf8 ? "WINDOWS-1252" : encoding);
    decoder->opened = (intptr_t)decoder->converter != -1;
    return decoder->opened;
}

void kith_decoder_close(kith_decoder *decoder)
{
    if (decoder->opened)
        iconv_close(decoder->converter);
    decoder->opened = false;
}

static inline bool is_plain(unsigned char byte)
{
    return (unsigned char)(byte - 1) < 0x7f && byte != '\r' && byte != DOS_END_OF_FILE;
}

/* How many bytes need no attention. The inner loop has no branch, so that it is vectorised. */
static size_t plain_run(const char *bytes, size_t size)
{
    enum { STRIDE = 32 };
    size_t run = 0;
    for (; run + STRIDE <= size; run += STRIDE) {
        unsigned char special = 0;
        for (size_t i = 0; i < STRIDE; i++)
            special |= (unsigned char)!is_plain((unsigned char)bytes[run + i]);
        if (special)
            break;
    }
    while (run < size && is_plain((unsigned char)bytes[run]))
        run++;
    return run;
}

static void add_stray(kith_decoder *decoder, char byte, kith_text *out)
{
    char converted[LONGEST_CHARACTER], *from = &byte, *to = converted;
    size_t left = 1, room = sizeof converted;
    if (!decoder->stray_count++)
        decoder->first_stray_at = out->length;
    if (iconv(decoder->converter, &from, &left, &to, &room) == (size_t)-1)
        to += utf8proc_encode_char((unsigned char)byte, (uint8_t *)converted);
    kith_text_add(out, converted, (size_t)(to - converted));
}

/* Takes the one character that is not plain. Returns its size, or 0 to stop. */
static size_t take_special(kith_decoder *decoder, const char *at, size_t left, bool last,
                           kith_text *out)
{
    int32_t code = 0;
    const size_t size = character_size(at, left, &code);
    if (!size && left < LONGEST_CHARACTER && !last)
        return 0;
    decoder->faulted = size ? code == 0 : decoder->is_strict;
    decoder->after_return = size && code == '\r';
    if (decoder->faulted)
        return 0;
    const bool starts_line = !out->length || out->chars[out->length - 1] == '\n';
    if (!size)
        add_stray(decoder, *at, out);
    else if (code == '\r')
        kith_text_add(out, "\n", 1);
    else if (!(code == BYTE_ORDER_MARK && starts_line) &&
             !(code == DOS_END_OF_FILE && last && left == 1))
        kith_text_add(out, at, size);
    return size ? size : 1;
}

static size_t decode_utf8(kith_decoder *decoder, const char *bytes, size_t size, bool last,
                          kith_text *out)
{
    size_t used = 0;
    for (size_t step = 1; step && used < size; used += step) {
        if (decoder->after_return && bytes[used] == '\n')
            used++;
        decoder->after_return = false;
        const size_t run = plain_run(bytes + used, size - used);
        kith_text_add(out, bytes + used, run);
        used += run;
        step = used < size ? take_special(decoder, bytes + used, size - used, last, out) : 0;
    }
    return used;
}

size_t kith_decode(kith_decoder *decoder, const char *bytes, size_t size, bool last, kith_text *out)
{
    if (decoder->is_utf8)
        return decode_utf8(decoder, bytes, size, last, out);
    char *from = (char *)bytes;
    size_t left = size;
    for (int cause = E2BIG; cause == E2BIG && !decoder->faulted;) {
        char converted[4096], *to = converted;
        size_t room = sizeof converted;
        cause = iconv(decoder->converter, &from, &left, &to, &room) == (size_t)-1 ? errno : 0;
        decode_utf8(decoder, converted, (size_t)(to - converted), true, out);
        decoder->faulted |= cause == EILSEQ || (cause == EINVAL && last);
    }
    /* Windows-1255 and 1258 hold a letter back, in case an accent follows. */
    if (last && !decoder->faulted) {
        char held[4 * LONGEST_CHARACTER], *to = held;
        size_t room = sizeof held;
        iconv(decoder->converter, NULL, NULL, &to, &room);
        decode_utf8(decoder, held, (size_t)(to - held), true, out);
    }
    return size - left;
}
