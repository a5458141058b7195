/* Ids are text and kept exactly. But a program may have written NA for no node, and 12.0 for 12.
 * Only all the edges together show that. */
#include <inttypes.h>
#include <math.h>

#include "io/read/network/draft.h"

static const char *name_of(const kith_builder *builder, kith_handle node)
{
    return kith_strings_get(&builder->names.strings, node - KITH_FIRST_NAMED);
}

static bool is_listed(const char *id, const char *list)
{
    for (const size_t length = strlen(id); list;
         list = strchr(list, ',') ? strchr(list, ',') + 1 : NULL)
        if (strncmp(list, id, length) == 0 && (!list[length] || list[length] == ','))
            return true;
    return false;
}

/* What the ids that are no missing value look like. */
typedef struct other_ids {
    uint32_t words, two_capitals;
} other_ids;

static other_ids study_other_ids(const kith_builder *builder)
{
    other_ids found = {0};
    char plain[32];
    for (uint32_t i = 0; i < kith_strings_count(&builder->names.strings); i++) {
        const char *id = kith_strings_get(&builder->names.strings, i);
        found.words +=
            !kith_is_missing(id) && !kith_is_integer(id) && !kith_is_whole_float(id, plain);
        found.two_capitals +=
            strspn(id, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == 2 && !id[2] && !kith_is_missing(id);
    }
    return found;
}

/* A join of two tables writes NA beside each node that has no partner, always in the same column.
 * The neighbours of a real node have other edges. */
static bool stands_in_for_partners(kith_draft *draft, kith_handle node)
{
    const kith_builder *builder = &draft->builder;
    kith_map alone = {0};
    size_t sides[2] = {0, 0}, linked = 0;
    for (size_t i = 0; i < builder->edges.count; i++) {
        const kith_edge edge = builder->edges.items[i];
        if ((edge.a == node) == (edge.b == node))
            continue;
        sides[edge.b == node]++;
        kith_have(draft->report, kith_map_put(&alone, edge.a == node ? edge.b : edge.a, true));
    }
    for (size_t i = 0; i < 2 * builder->edges.count; i++) {
        const kith_edge edge = builder->edges.items[i / 2];
        const kith_handle end = i % 2 ? edge.b : edge.a, other = i % 2 ? edge.a : edge.b;
        if (other != node && kith_map_get(&alone, end) == true)
            linked += kith_map_put(&alone, end, false);
    }
    const bool mostly_alone = linked * 2 <= alone.count && alone.count > !draft->has_header;
    kith_map_release(&alone);
    return mostly_alone && (!sides[0] || !sides[1]);
}

static bool is_gap(kith_draft *draft, kith_handle node, const other_ids *others)
{
    const char *id = name_of(&draft->builder, node), *asked = draft->input->options.missing;
    if (!*id || kith_map_has(&draft->declared, node) ||
        (!asked && kith_map_has(&draft->quoted, node)))
        return !*id;
    if (asked)
        return !kith_same_word(asked, "none") &&
               (is_listed(id, asked) || kith_is_surely_missing(id));
    if (kith_is_surely_missing(id))
        return true;
    /* Among the codes of countries, NA is Namibia. */
    if (!draft->ids_are_cells || draft->gaps_are_known ||
        (strcmp(id, "NA") == 0 && others->two_capitals * 2 > others->words))
        return false;
    if (!others->words || stands_in_for_partners(draft, node))
        return true;
    if (draft->has_header)
        kith_warn(draft->report,
                  "read '%s' as a node; if it stands for no node, give --missing '%s', and else "
                  "--missing none",
                  id, id);
    return false;
}

static bool find_gaps(kith_draft *draft, kith_map *gaps, char example[static KITH_KEY_SIZE])
{
    const kith_strings *names = &draft->builder.names.strings;
    const char *asked = draft->input->options.missing;
    other_ids others = {0};
    bool studied = false;
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const char *id = kith_strings_get(names, i);
        if (!kith_is_missing(id) && !(asked && is_listed(id, asked)))
            continue;
        if (!studied)
            others = study_other_ids(&draft->builder);
        studied = true;
        if (is_gap(draft, KITH_FIRST_NAMED + i, &others) &&
            kith_have(draft->report, kith_map_put(gaps, KITH_FIRST_NAMED + i, 0)) && !*example)
            snprintf(example, KITH_KEY_SIZE, "%s", *id ? id : draft->ids_are_cells ? "NA" : "null");
    }
    /* A number such as -999 or 0 may be asked for too. */
    for (const char *at = asked; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL)
        if (kith_is_digit(*at) && !draft->declared.count &&
            kith_have(
                draft->report,
                kith_map_put(gaps, kith_builder_handle(&draft->builder, at, strcspn(at, ",")), 0)))
            snprintf(example, KITH_KEY_SIZE, "%s", asked);
    return gaps->count > 0;
}

static uint64_t drop_gaps(kith_draft *draft, const kith_map *gaps)
{
    kith_builder *builder = &draft->builder;
    size_t kept = 0;
    for (size_t i = 0; i < builder->edges.count; i++) {
        const kith_edge edge = builder->edges.items[i];
        if (kith_map_has(gaps, edge.a) || kith_map_has(gaps, edge.b)) {
            kith_builder_declare(builder, kith_map_has(gaps, edge.a) ? edge.b : edge.a);
            if (builder->weights.count && isnan(builder->weights.items[i]))
                draft->weighing.unknown = (kith_cases){draft->weighing.unknown.count - 1, 0};
            continue;
        }
        if (builder->weights.count)
            builder->weights.items[kept] = builder->weights.items[i];
        if (builder->edge_layers.count)
            builder->edge_layers.items[kept] = builder->edge_layers.items[i];
        builder->edges.items[kept++] = edge;
    }
    const uint64_t dropped = builder->edges.count - kept;
    builder->edges.count = kept;
    builder->weights.count = KITH_MIN(builder->weights.count, kept);
    builder->edge_layers.count = KITH_MIN(builder->edge_layers.count, kept);
    kept = 0;
    for (size_t i = 0; i < builder->declared.count; i++)
        if (!kith_map_has(gaps, builder->declared.items[i]))
            builder->declared.items[kept++] = builder->declared.items[i];
    builder->declared.count = kept;
    return dropped;
}

static void settle_gaps(kith_draft *draft)
{
    kith_map gaps = {0};
    char example[KITH_KEY_SIZE] = "";
    const uint64_t dropped = find_gaps(draft, &gaps, example) ? drop_gaps(draft, &gaps) : 0;
    if (dropped)
        kith_warn(draft->report,
                  "edges with a missing value such as '%.40s' for a node: %" PRIu64
                  "; each gives its other node and no edge%s",
                  example, dropped,
                  draft->ids_are_cells && !draft->input->options.missing
                      ? "; to keep it as a node, give --missing none"
                      : "");
    kith_map_release(&gaps);
}

typedef enum id_form { WORD = 1, INTEGER = 2, POINTED = 4, EXPONENT = 8 } id_form;

typedef struct float_ids {
    uint8_t *forms;     /* by name */
    kith_handle *whole; /* by name: the handle of its digits, where it is a float */
    uint32_t count;
} float_ids;

static unsigned form_of(const float_ids *ids, kith_handle node)
{
    return node < KITH_FIRST_NAMED ? INTEGER : ids->forms[node - KITH_FIRST_NAMED];
}

static bool any_whole_float(const kith_strings *names)
{
    char plain[32];
    for (uint32_t i = 0; i < kith_strings_count(names); i++)
        if (kith_is_whole_float(kith_strings_get(names, i), plain))
            return true;
    return false;
}

static void classify(kith_builder *builder, float_ids *ids)
{
    for (uint32_t i = 0; i < ids->count; i++) {
        char plain[32];
        const char *id = kith_strings_get(&builder->names.strings, i);
        ids->forms[i] = kith_is_integer(id + (*id == '-')) ? INTEGER : WORD;
        if (!kith_is_whole_float(id, plain))
            continue;
        ids->forms[i] = strchr(id, 'e') ? EXPONENT : POINTED;
        ids->whole[i] = kith_builder_handle(builder, plain, strlen(plain));
    }
}

/* pandas writes a whole column with points, and R mixes its exponents with plain numbers. */
static bool was_written_as_floats(unsigned forms)
{
    return forms == POINTED || forms == EXPONENT || forms == (EXPONENT | INTEGER);
}

static void join(const float_ids *ids, kith_handle *node, kith_handle *example)
{
    if (!(form_of(ids, *node) & (POINTED | EXPONENT)))
        return;
    *example = *node;
    *node = ids->whole[*node - KITH_FIRST_NAMED];
}

static void join_columns(kith_draft *draft, const float_ids *ids)
{
    kith_builder *builder = &draft->builder;
    unsigned sources = 0, targets = 0;
    for (size_t i = 0; i < builder->edges.count; i++) {
        sources |= form_of(ids, builder->edges.items[i].a);
        targets |= form_of(ids, builder->edges.items[i].b);
    }
    /* With no plain number to join, the ids stay as they are written. */
    if (!((sources | targets) & INTEGER))
        return;
    kith_handle example = 0;
    for (size_t i = 0; i < builder->edges.count; i++) {
        if (was_written_as_floats(sources))
            join(ids, &builder->edges.items[i].a, &example);
        if (was_written_as_floats(targets))
            join(ids, &builder->edges.items[i].b, &example);
    }
    if (!example)
        return;
    for (size_t i = 0; i < builder->declared.count; i++)
        join(ids, &builder->declared.items[i], &example);
    char plain[32];
    kith_is_whole_float(name_of(builder, example), plain);
    kith_warn(draft->report,
              "joined ids such as '%s' with '%s', since a program wrote their column as floats",
              name_of(builder, example), plain);
}

static void join_floats(kith_draft *draft)
{
    kith_builder *builder = &draft->builder;
    if (!draft->ids_are_cells || !any_whole_float(&builder->names.strings))
        return;
    float_ids ids = {.count = kith_strings_count(&builder->names.strings)};
    ids.forms = kith_alloc(ids.count, sizeof *ids.forms);
    ids.whole = kith_alloc(ids.count, sizeof *ids.whole);
    if (kith_have(draft->report, ids.forms && ids.whole))
        classify(builder, &ids);
    if (ids.forms && ids.whole && kith_draft_sound(draft))
        join_columns(draft, &ids);
    free(ids.forms);
    free(ids.whole);
}

void kith_settle_ids(kith_draft *draft)
{
    settle_gaps(draft);
    if (kith_draft_sound(draft))
        join_floats(draft);
}
