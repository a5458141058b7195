#include "cli/mistyped.h"

#include <string.h>

#include "base/ascii.h"
#include "base/vec.h"

/* Shorter words differ by one letter too often: Iran and Iraq, East and Easy. */
enum { LEAST_LETTERS = 5 };

/* Letters of other scripts are left out: in many of them one letter is a whole word. */
static bool is_letter(char c)
{
    return kith_lower(c) >= 'a' && kith_lower(c) <= 'z';
}

static bool is_capital(char c)
{
    return kith_lower(c) != c;
}

bool kith_is_mistyped(const char *typed, const char *name)
{
    size_t start = 0, typed_end = strlen(typed), name_end = strlen(name);
    while (start < typed_end && kith_lower(typed[start]) == kith_lower(name[start]))
        start++;
    while (typed_end > start && name_end > start &&
           kith_lower(typed[typed_end - 1]) == kith_lower(name[name_end - 1]))
        typed_end--, name_end--;

    /* What is left is one letter added, dropped or changed, or two letters swapped. */
    const size_t added = typed_end - start, dropped = name_end - start;
    const bool is_swap = added == 2 && dropped == 2 &&
                         kith_lower(typed[start]) == kith_lower(name[start + 1]) &&
                         kith_lower(typed[start + 1]) == kith_lower(name[start]);
    if (KITH_MAX(added, dropped) != 1 && !is_swap)
        return false;
    for (size_t i = start; i < start + 2; i++)
        if ((i < typed_end && (!is_letter(typed[i]) || is_capital(typed[i]))) ||
            (i < name_end && (!is_letter(name[i]) || is_capital(name[i]))))
            return false;

    /* A changed first or last letter more often marks another word: Zambia, or "classb". */
    size_t first = start, last = name_end;
    while (first > 0 && is_letter(name[first - 1]))
        first--;
    while (is_letter(name[last]))
        last++;
    const bool changes_last = added == 1 && dropped == 1 && last == name_end;
    return first < start && !changes_last && last - first >= LEAST_LETTERS;
}
