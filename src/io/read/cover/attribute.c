/* Communities that are written beside a node: one name, or a list of them. */
#include <string.h>

#include "io/read/cover/cover_draft.h"

void kith_cover_draft_add_listed(kith_cover_draft *draft, uint32_t node, const char *list,
                                 const char *separators)
{
    kith_strings parts = {0};
    kith_have(draft->report, kith_split_list(list, separators, &parts));
    for (uint32_t i = 0; node != KITH_NONE && i < kith_strings_count(&parts); i++)
        if (!kith_is_missing(kith_strings_get(&parts, i)))
            kith_cover_draft_add(
                draft, node, kith_cover_draft_label(draft, kith_strings_get(&parts, i), NULL), 1);
    kith_strings_release(&parts);
}

/* "G2/G3" is two communities where G2 and G3 stand alone too, but "Harvard/Yale" is one. */
static bool is_list_of_known(kith_cover_draft *draft, const char *value, const char *separators,
                             const kith_interner *known)
{
    kith_strings parts = {0};
    bool all_known = strpbrk(value, separators) &&
                     kith_have(draft->report, kith_split_list(value, separators, &parts));
    for (uint32_t i = 0; all_known && i < kith_strings_count(&parts); i++) {
        const char *part = kith_strings_get(&parts, i);
        all_known =
            kith_is_integer(part) || kith_interner_find(known, part, strlen(part)) != KITH_NONE;
    }
    kith_strings_release(&parts);
    return all_known;
}

bool kith_read_cover_attribute(kith_cover_draft *draft, const kith_strings *values)
{
    kith_interner known = {0};
    for (uint32_t node = 0; node < kith_strings_count(values); node++) {
        const char *value = kith_strings_get(values, node);
        kith_have(draft->report, kith_interner_add(&known, value, strlen(value)) != KITH_NONE);
    }
    for (uint32_t node = 0; node < kith_strings_count(values) && kith_sound(draft->report);
         node++) {
        const char *value = kith_strings_get(values, node);
        const bool numbers = !value[strspn(value, "0123456789 ")];
        if (!kith_is_missing(value))
            kith_cover_draft_add_listed(draft, node, value,
                                        numbers                                        ? " "
                                        : is_list_of_known(draft, value, ",/", &known) ? ",/"
                                                                                       : ";|");
    }
    kith_interner_release(&known);
    return kith_sound(draft->report);
}
