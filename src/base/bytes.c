#include "base/bytes.h"

#include <string.h>

#include "base/random.h"
#include "base/system.h"

void kith_put_uint(kith_text *bytes, uint64_t value)
{
    enum { MOST_BYTES = 10 };
    char spare[MOST_BYTES];
    /* A network is millions of these, so they go straight to their place while there is room. */
    const bool has_room = !bytes->failed && bytes->capacity - bytes->length > MOST_BYTES;
    char *encoded = has_room ? bytes->chars + bytes->length : spare;
    size_t size = 0;
    for (; value >= 0x80; value >>= 7)
        encoded[size++] = (char)(value | 0x80);
    encoded[size++] = (char)value;
    if (has_room)
        bytes->chars[bytes->length += size] = '\0';
    else
        kith_text_add(bytes, spare, size);
}

void kith_put_double(kith_text *bytes, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = kith_little_endian(bits);
    kith_text_add(bytes, (const char *)&bits, sizeof bits);
}

void kith_put_string(kith_text *bytes, const char *string)
{
    kith_text_add(bytes, string, strlen(string) + 1);
}

void kith_put_strings(kith_text *bytes, const kith_strings *strings)
{
    kith_put_uint(bytes, kith_strings_count(strings));
    for (uint32_t i = 0; i < kith_strings_count(strings); i++)
        kith_put_string(bytes, kith_strings_get(strings, i));
}

kith_reader kith_reader_over(const void *bytes, size_t size)
{
    const uint8_t *start = bytes ? bytes : (const void *)"";
    return (kith_reader){.at = start, .end = start + size};
}

static uint32_t give_up(kith_reader *reader)
{
    reader->failed = true;
    reader->at = reader->end;
    return 0;
}

uint64_t kith_take_uint(kith_reader *reader)
{
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && reader->at < reader->end && !reader->failed;
         shift += 7) {
        const uint8_t byte = *reader->at++;
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
    return give_up(reader);
}

uint32_t kith_take_below(kith_reader *reader, uint64_t bound)
{
    const uint64_t value = kith_take_uint(reader);
    return value < bound && value <= UINT32_MAX ? (uint32_t)value : give_up(reader);
}

size_t kith_take_count(kith_reader *reader)
{
    const uint64_t count = kith_take_uint(reader);
    return count <= (uint64_t)(reader->end - reader->at) ? (size_t)count : give_up(reader);
}

double kith_take_double(kith_reader *reader)
{
    uint64_t bits = 0;
    if (reader->failed || (size_t)(reader->end - reader->at) < sizeof bits)
        return give_up(reader);
    memcpy(&bits, reader->at, sizeof bits);
    reader->at += sizeof bits;
    bits = kith_little_endian(bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

const char *kith_take_string(kith_reader *reader)
{
    const uint8_t *start = reader->at;
    const uint8_t *end = reader->failed ? NULL : memchr(start, 0, (size_t)(reader->end - start));
    if (!end) {
        give_up(reader);
        return "";
    }
    reader->at = end + 1;
    return (const char *)start;
}

void kith_take_strings(kith_reader *reader, kith_strings *strings)
{
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--)
        if (!kith_strings_put(strings, kith_take_string(reader)))
            reader->failed = reader->out_of_memory = true;
}

void *kith_reader_alloc(kith_reader *reader, size_t count, size_t size)
{
    void *block = kith_alloc(count, size);
    if (!block)
        reader->failed = reader->out_of_memory = true;
    return block;
}

kith_status kith_reader_status(const kith_reader *reader, const char *what, kith_error *error)
{
    if (reader->out_of_memory)
        return kith_fail_memory(error);
    if (reader->failed)
        return kith_fail(error, KITH_ERROR_DAMAGED, "the saved %s is damaged", what);
    return KITH_OK;
}

uint64_t kith_hash(const void *bytes, size_t size, uint64_t seed)
{
    const uint8_t *at = bytes;
    uint64_t hash = seed ^ (size * 0x9e3779b97f4a7c15U);
    for (; size >= 8; size -= 8, at += 8) {
        uint64_t word = 0;
        memcpy(&word, at, sizeof word);
        hash = kith_mix(hash ^ kith_little_endian(word));
    }
    uint64_t tail = 0;
    for (size_t i = 0; i < size; i++)
        tail |= (uint64_t)at[i] << (8 * i);
    return kith_mix(hash ^ tail);
}
