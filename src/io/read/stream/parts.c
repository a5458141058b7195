#include "io/read/stream/parts.h"

#include <stdio.h>

#include "io/read/cells.h"

const char *kith_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void kith_list_names(const kith_strings *names, char *list, size_t size)
{
    *list = '\0';
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const size_t used = strlen(list);
        const bool fits = used + 70 < size;
        snprintf(list + used, size - used, "%s%.60s", i ? ", " : "",
                 fits ? kith_strings_get(names, i) : "...");
        if (!fits)
            return;
    }
}

static uint32_t find_asked(kith_report *report, const kith_strings *names, const char *asked)
{
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const char *name = kith_strings_get(names, i);
        if (kith_same_word(name, asked) || kith_same_word(kith_base_name(name), asked))
            return i;
    }
    uint64_t number = 0;
    if (kith_parse_u64(asked, &number) && number >= 1 && number <= kith_strings_count(names))
        return (uint32_t)number - 1;
    char list[400];
    kith_list_names(names, list, sizeof list);
    kith_refuse_as(report, KITH_ERROR_USAGE, "holds no '%s'; it has %s", asked, list);
    return KITH_NONE;
}

/* Lower is likelier. NodeXL has "Vertices" and "Group Vertices", so a name that is the word alone
 * goes before one that merely holds it. */
static int rank_part(const kith_report *report, const char *name, const char *words)
{
    /* KONECT names the network in its archives out.NAME. */
    if (report->is_network &&
        (kith_starts_with(name, "out.") ||
         kith_has_extension(name, "gml graphml gexf xgmml net paj mtx sif mpx edges cx cx2 dl")))
        return -1;
    char stem[KITH_KEY_SIZE];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    bool alone = kith_name_in(stem, words);
    if (!alone && *stem && kith_lower(stem[strlen(stem) - 1]) == 's') {
        stem[strlen(stem) - 1] = '\0';
        alone = kith_name_in(stem, words);
    }
    const int rank = kith_mention_rank(name, words);
    return rank == KITH_UNRANKED ? rank : 2 * rank + !alone;
}

uint32_t kith_choose_part(kith_report *report, const kith_strings *names,
                          const kith_part_choice *choice)
{
    if (choice->asked) {
        kith_strings asked = {0};
        const bool composed = kith_add_clean(&asked, choice->asked, strlen(choice->asked));
        const uint32_t found =
            find_asked(report, names, composed ? kith_strings_get(&asked, 0) : choice->asked);
        kith_strings_release(&asked);
        return found;
    }
    uint32_t chosen = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const int rank =
            rank_part(report, kith_base_name(kith_strings_get(names, i)), choice->words);
        if (rank <= best)
            chosen = rank < best ? i : KITH_NONE, best = rank;
    }
    return chosen;
}
