#include "base/strings.h"

#include <string.h>

#include "base/bytes.h"

bool kith_strings_add(kith_strings *strings, const char *chars, size_t length)
{
    const size_t start = strings->packed.length;
    if (strings->starts.count >= KITH_NONE - 1)
        return false;
    /* With room at hand, as there nearly always is, nothing can fail. */
    if (start + length + 2 <= strings->packed.capacity && length &&
        strings->starts.count < strings->starts.capacity) {
        char *end = (char *)memcpy(strings->packed.chars + start, chars, length) + length;
        end[0] = end[1] = '\0';
        strings->packed.length += length + 1;
        strings->starts.items[strings->starts.count++] = start;
        return true;
    }
    kith_text_add(&strings->packed, chars, length);
    kith_text_add(&strings->packed, "", 1);
    if (!strings->packed.failed && kith_vec_push(&strings->starts, start))
        return true;
    strings->packed.length = start;
    strings->packed.failed = false;
    return false;
}

bool kith_strings_put(kith_strings *strings, const char *string)
{
    return kith_strings_add(strings, string, strlen(string));
}

bool kith_strings_printf(kith_strings *strings, const char *format, ...)
{
    kith_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    kith_text_vprintf(&text, format, arguments);
    va_end(arguments);
    const bool added = !text.failed && kith_strings_add(strings, text.chars, text.length);
    free(text.chars);
    return added;
}

bool kith_strings_put_all(kith_strings *strings, const kith_strings *more)
{
    for (uint32_t i = 0; i < kith_strings_count(more); i++)
        if (!kith_strings_put(strings, kith_strings_get(more, i)))
            return false;
    return true;
}

void kith_strings_release(kith_strings *strings)
{
    free(strings->packed.chars);
    free(strings->starts.items);
    *strings = (kith_strings){0};
}

/* The slot that holds the string, or the empty one where it would go. */
static size_t probe(const kith_interner *interner, const char *chars, size_t length, uint64_t tag)
{
    const size_t mask = interner->slot_count - 1;
    size_t at = tag & mask;
    for (; interner->slots[at]; at = (at + 1) & mask) {
        if (interner->slots[at] >> 32 != tag)
            continue;
        const char *held = kith_strings_get(&interner->strings, (uint32_t)interner->slots[at] - 1);
        if (strlen(held) == length && memcmp(held, chars, length) == 0)
            break;
    }
    return at;
}

static bool grow_slots(kith_interner *interner)
{
    const size_t count = interner->slot_count ? 2 * interner->slot_count : 16;
    uint64_t *slots = kith_alloc(count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < interner->slot_count; i++) {
        if (!interner->slots[i])
            continue;
        size_t at = (interner->slots[i] >> 32) & (count - 1);
        while (slots[at])
            at = (at + 1) & (count - 1);
        slots[at] = interner->slots[i];
    }
    free(interner->slots);
    interner->slots = slots;
    interner->slot_count = count;
    return true;
}

uint32_t kith_interner_add(kith_interner *interner, const char *chars, size_t length)
{
    const uint32_t count = kith_strings_count(&interner->strings);
    if (2 * (size_t)count >= interner->slot_count && !grow_slots(interner))
        return KITH_NONE;
    const uint64_t tag = kith_hash(chars, length, 0) >> 32;
    uint64_t *slot = &interner->slots[probe(interner, chars, length, tag)];
    if (!*slot && kith_strings_add(&interner->strings, chars, length))
        *slot = tag << 32 | (count + 1);
    interner->longest = KITH_MAX(interner->longest, length);
    return (uint32_t)*slot - 1;
}

uint32_t kith_interner_find(const kith_interner *interner, const char *chars, size_t length)
{
    if (!interner->slot_count || length > interner->longest)
        return KITH_NONE;
    const uint64_t tag = kith_hash(chars, length, 0) >> 32;
    return (uint32_t)interner->slots[probe(interner, chars, length, tag)] - 1;
}

void kith_interner_release(kith_interner *interner)
{
    kith_strings_release(&interner->strings);
    free(interner->slots);
    *interner = (kith_interner){0};
}
