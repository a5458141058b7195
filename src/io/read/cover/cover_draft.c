#include "io/read/cover/cover_draft.h"

#include "io/read/spellings.h"

/* A label is one number however it is written: 1.0 in a column with gaps, 1E+00, or full-width. */
static bool spell_whole_number(const char *key, char plain[static 32])
{
    const char *point = strchr(key, '.');
    double value = 0;
    if (kith_is_integer(key) || strpbrk(key, ",% '") || (point && strlen(point) == 4) ||
        (strpbrk(key, "eE") && !strchr(key, '+')) || !kith_signed_number(key, '.', &value) ||
        !(value > -1e15 && value < 1e15) || value != (double)(int64_t)value)
        return false;
    kith_spell_number(value + 0.0, plain);
    return true;
}

uint32_t kith_cover_draft_label(kith_cover_draft *draft, const char *key, const char *name)
{
    char plain[32];
    if (spell_whole_number(key, plain))
        key = plain;
    const uint32_t label = kith_interner_add(&draft->keys, key, strlen(key));
    if (!name)
        name = kith_is_integer(key) ? "" : key;
    const bool added = label != KITH_NONE && (label < kith_strings_count(&draft->names) ||
                                              kith_strings_put(&draft->names, name));
    return kith_have(draft->report, added) ? label : KITH_NONE;
}

uint32_t kith_cover_draft_start(kith_cover_draft *draft, const char *name)
{
    char key[16];
    snprintf(key, sizeof key, "%u", kith_strings_count(&draft->names));
    return kith_cover_draft_label(draft, key, kith_is_integer(name) ? "" : name);
}

void kith_cover_draft_add(kith_cover_draft *draft, uint32_t node, uint32_t label, float strength)
{
    if (node != KITH_NONE && label != KITH_NONE)
        kith_have(draft->report,
                  kith_vec_push(&draft->list, (kith_membership){node, label, strength}));
}

/* Short columns are filled up with NA, which is a member only where it is a node. */
static void add_member(kith_cover_draft *draft, const char *name, uint32_t label)
{
    kith_roster *roster = &draft->roster;
    if (kith_is_missing(name) && kith_roster_find(roster, name) == KITH_NONE)
        return;
    /* Lines of members have no spreadsheet guards, so the name as it stands comes first. */
    const uint32_t node = *name == '\'' && kith_roster_find_id(roster, name) != KITH_NONE
                              ? kith_roster_take_exact(roster, name)
                              : kith_roster_take(roster, name);
    kith_cover_draft_add(draft, node, label, 1);
}

void kith_cover_draft_add_members(kith_cover_draft *draft, const char *cell, const char *separators,
                                  uint32_t label)
{
    if (!*separators || kith_roster_find(&draft->roster, cell) != KITH_NONE) {
        add_member(draft, cell, label);
        return;
    }
    kith_strings parts = {0};
    kith_have(draft->report, kith_split_list(cell, separators, &parts));
    for (uint32_t i = 0; i < kith_strings_count(&parts); i++)
        add_member(draft, kith_strings_get(&parts, i), label);
    kith_strings_release(&parts);
}

/* DBSCAN and others label noise -1. But -1 is a community beside other negative labels, and beside
 * +1 alone, where the two are the sides of a split. */
static uint32_t find_unclustered(const kith_cover_draft *draft)
{
    const kith_strings *keys = &draft->keys.strings;
    const uint32_t minus_one = kith_interner_find(&draft->keys, "-1", 2);
    if (minus_one == KITH_NONE)
        return kith_find_name(keys, "unclustered unassigned");
    for (uint32_t label = 0; label < kith_strings_count(keys); label++) {
        const char *key = kith_strings_get(keys, label);
        if (label == minus_one || !((*key == '-' && kith_is_integer(key + 1)) ||
                                    (kith_strings_count(keys) == 2 && strcmp(key, "1") == 0)))
            continue;
        kith_warn(draft->report,
                  "the label -1 was read as a community, since %.20s is one too; if it "
                  "means unclustered, leave its cells empty",
                  key);
        return KITH_NONE;
    }
    return minus_one;
}

static void drop_unclustered(kith_cover_draft *draft)
{
    const uint32_t label = find_unclustered(draft);
    size_t kept = 0;
    if (label == KITH_NONE)
        return;
    for (size_t i = 0; i < draft->list.count; i++)
        if (draft->list.items[i].label != label)
            draft->list.items[kept++] = draft->list.items[i];
    kith_warn(draft->report, "the label %s was read as no community, for %zu node(s)",
              kith_strings_get(&draft->keys.strings, label), draft->list.count - kept);
    draft->list.count = kept;
}

/* A session knows its communities by name, so a name that comes again gets a number. */
static void number_repeated_names(kith_cover_draft *draft)
{
    kith_interner taken = {0};
    kith_strings names = {0};
    kith_u32s uses = {0}; /* beside the taken names */
    kith_cases repeated = {0};
    for (uint32_t i = 0; i < kith_strings_count(&draft->names) && kith_sound(draft->report); i++) {
        const char *name = kith_strings_get(&draft->names, i);
        const uint32_t place = kith_interner_add(&taken, name, strlen(name));
        if (!kith_have(draft->report,
                       place != KITH_NONE && (place < uses.count || kith_vec_push(&uses, 0))))
            break;
        const bool again = *name && ++uses.items[place] > 1;
        repeated.count += again;
        kith_have(draft->report,
                  again ? kith_strings_printf(&names, "%s (%u)", name, uses.items[place])
                        : kith_strings_put(&names, name));
    }
    kith_warn_cases(draft->report, repeated, "communities with the name of an earlier one",
                    "they stay apart, and a number follows the name");
    kith_strings_release(&draft->names);
    draft->names = names;
    kith_interner_release(&taken);
    free(uses.items);
}

/* A cover that is about other ids, or was misread, fits a few nodes by chance. One that fits most
 * of the network is right, however many other nodes it has. */
static bool check_fit(kith_cover_draft *draft, uint32_t matched, bool layout_was_given)
{
    const kith_graph *graph = draft->roster.graph;
    const uint32_t strangers = kith_strings_count(&draft->roster.strangers.strings);
    const char *example = graph->node_count ? kith_graph_id(graph, 0) : "";
    char described[600];
    kith_roster_describe_strangers(&draft->roster, described, sizeof described);
    if (!matched && strangers)
        return kith_refuse(draft->report,
                           "names no node of the network, whose ids are like '%.50s'; "
                           "it has %s; check the file, or give --cover-format",
                           example, described);
    if (!matched)
        return kith_refuse(draft->report, "holds no communities");
    if (!layout_was_given && strangers > matched &&
        (uint64_t)matched * (draft->is_library ? 4 : 2) < graph->node_count)
        return kith_refuse(
            draft->report,
            "mostly names nodes that the network lacks: %s, and only %u that it has, "
            "whose ids are like '%.50s'; if the file is right, give --cover-format",
            described, matched, example);
    if (strangers)
        kith_warn(draft->report, "nodes that the network lacks, which were left out: %s",
                  described);
    return true;
}

bool kith_cover_draft_finish(kith_cover_draft *draft, bool layout_was_given, kith_cover **cover)
{
    const kith_graph *graph = draft->roster.graph;
    bool *present = kith_alloc(graph->node_count, sizeof *present);
    if (!kith_have(draft->report, present != NULL))
        return false;
    draft->report->line = 0;
    drop_unclustered(draft);
    uint32_t matched = 0;
    for (size_t i = 0; i < draft->list.count; i++) {
        matched += !present[draft->list.items[i].node];
        present[draft->list.items[i].node] = true;
    }
    if (check_fit(draft, matched, layout_was_given) && !draft->is_partial)
        kith_warn_of_absent(draft->report, graph, present,
                            "nodes of the network that are in no community");
    free(present);
    /* Each name takes a terminator; any more bytes mean that one is not empty. */
    const bool named = draft->names.packed.length > kith_strings_count(&draft->names);
    if (named)
        kith_warn_of_names(draft->report, &draft->names);
    if (named && (draft->is_partial || draft->is_library))
        number_repeated_names(draft);
    return kith_sound(draft->report) &&
           kith_have(draft->report,
                     kith_cover_build(graph->node_count, draft->list.items, draft->list.count,
                                      named ? &draft->names : NULL, cover, NULL) == KITH_OK);
}
