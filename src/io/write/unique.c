#include "io/write/unique.h"

#include <string.h>

bool kith_make_unique(const kith_strings *names, const kith_strings *keys, kith_strings *unique,
                      uint32_t *repeated)
{
    const uint32_t count = kith_strings_count(names);
    kith_interner taken = {0};
    kith_text name = {0};
    uint32_t *uses = kith_alloc(count, sizeof *uses);
    bool made = uses;
    for (uint32_t i = 0; made && i < count; i++) {
        const char *own = kith_strings_get(names, i);
        const uint32_t spelling = kith_interner_add(&taken, own, strlen(own));
        made = spelling != KITH_NONE;
        if (made)
            uses[spelling]++;
    }
    *repeated = 0;
    for (uint32_t i = 0; made && i < count; i++) {
        const char *own = kith_strings_get(names, i);
        const bool shared = uses[kith_interner_find(&taken, own, strlen(own))] > 1;
        kith_text_clear(&name);
        kith_text_put(&name, own);
        /* Another name may be spelt just like the result. */
        while (shared && !name.failed &&
               kith_interner_find(&taken, kith_text_get(&name), name.length) != KITH_NONE)
            kith_text_printf(&name, " (%s)", kith_strings_get(keys, i));
        *repeated += shared;
        made = !name.failed &&
               kith_interner_add(&taken, kith_text_get(&name), name.length) != KITH_NONE &&
               kith_strings_put(unique, kith_text_get(&name));
    }
    free(uses);
    free(name.chars);
    kith_interner_release(&taken);
    return made;
}
