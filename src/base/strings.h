#ifndef KITH_BASE_STRINGS_H
#define KITH_BASE_STRINGS_H

#include "base/text.h"
#include "base/vec.h"

/* "No such node, string or community". */
#define KITH_NONE UINT32_MAX

/* A numbered list of strings, packed end to end with their terminators. Zero is empty. Adding
 * may move them all. */
typedef struct kith_strings {
    kith_text packed;
    kith_u64s starts;
} kith_strings;

static inline uint32_t kith_strings_count(const kith_strings *strings)
{
    return (uint32_t)strings->starts.count;
}

static inline const char *kith_strings_get(const kith_strings *strings, uint32_t index)
{
    return strings->packed.chars + strings->starts.items[index];
}

bool kith_strings_add(kith_strings *strings, const char *chars, size_t length);
bool kith_strings_put(kith_strings *strings, const char *string);
bool kith_strings_printf(kith_strings *strings, const char *format, ...) KITH_PRINTF(2, 3);
bool kith_strings_put_all(kith_strings *strings, const kith_strings *more);
void kith_strings_release(kith_strings *strings);

/* A list in which each string stands once. Zero is empty. */
typedef struct kith_interner {
    kith_strings strings;
    uint64_t *slots; /* half of the hash above index + 1, or 0 */
    size_t slot_count;
    size_t longest; /* so that a long text is turned away without being hashed */
} kith_interner;

/* The string's index, adding it if new; KITH_NONE when memory runs out. */
uint32_t kith_interner_add(kith_interner *interner, const char *chars, size_t length);
uint32_t kith_interner_find(const kith_interner *interner, const char *chars, size_t length);
void kith_interner_release(kith_interner *interner);

#endif
