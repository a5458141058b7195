/* The multiplex and multilayer files of R's multinet and Python's uunet. */
#include <string.h>

#include "io/read/network/readers.h"

typedef enum section {
    EDGES, /* also what a file without sections holds */
    TYPE,
    ACTOR_ATTRIBUTES,
    EDGE_ATTRIBUTES,
    ACTORS,
    VERTICES,
    IGNORED,
    UNKNOWN
} section;

typedef struct mpx {
    kith_draft *draft;
    section section;
    bool multilayer; /* an edge is actor, layer, actor, layer */
    kith_strings actor_attributes;
    kith_strings edge_attributes; /* layer, name, layer, name...; "" stands for every layer */
    kith_text layer;
    kith_cases undeclared, unused_costs;
} mpx;

static section section_named(const char *line)
{
    static const struct {
        const char *names;
        section section;
    } sections[] = {
        {"edges intralayeredges interlayeredges", EDGES},
        {"type typemultiplex typemultilayer", TYPE},
        {"actorattributes", ACTOR_ATTRIBUTES},
        {"edgeattributes", EDGE_ATTRIBUTES},
        {"actors", ACTORS},
        {"vertices vertexes nodes", VERTICES},
        {"version version20 version30 layers nodeattributes vertexattributes", IGNORED}};
    for (size_t i = 0; *line == '#' && i < KITH_COUNT(sections); i++)
        if (kith_name_in(line, sections[i].names))
            return sections[i].section;
    return UNKNOWN;
}

static uint32_t count_declared(const mpx *state, const char *layer)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i + 1 < kith_strings_count(&state->edge_attributes); i += 2)
        count += strcmp(kith_strings_get(&state->edge_attributes, i), layer) == 0;
    return count;
}

/* The values of a layer's own attributes come first, then those that all layers have. */
static void offer_traits(mpx *state, const kith_table_row *row, uint32_t column, const char *layer)
{
    const kith_strings *declared = &state->edge_attributes;
    for (int shared = !layer; shared < 2; shared++)
        for (uint32_t i = 0; column < row->count && i + 1 < kith_strings_count(declared); i += 2)
            if (strcmp(kith_strings_get(declared, i), shared ? "" : layer) == 0)
                kith_draft_trait(state->draft, kith_strings_get(declared, i + 1),
                                 kith_cell(row, column++));
    if (column < row->count)
        kith_cases_add(&state->undeclared, state->draft->report);
}

/* An edge between two layers has the attributes that are declared for the pair; failing those, the
 * shared ones alone, unless it has values for more. */
static const char *layer_of_values(const mpx *state, uint32_t values, const char *first)
{
    const char *pair = kith_text_get(&state->layer);
    if (count_declared(state, pair))
        return pair;
    return values > count_declared(state, "") ? first : NULL;
}

static void name_layer(mpx *state, const char *layer, const char *other)
{
    const int order = strcmp(layer, other);
    kith_text_clear(&state->layer);
    kith_text_put(&state->layer, order < 0 ? layer : other);
    if (order)
        kith_text_printf(&state->layer, " - %s", order < 0 ? other : layer);
    kith_have(state->draft->report, !state->layer.failed);
}

/* "name,TYPE", or with one or two layers first. */
static void declare_edge_attribute(mpx *state, const kith_table_row *row)
{
    name_layer(state, row->count > 2 ? kith_cell(row, 0) : "",
               row->count > 2 ? kith_cell(row, row->count > 3) : "");
    kith_have(state->draft->report,
              kith_strings_put(&state->edge_attributes, kith_text_get(&state->layer)) &&
                  kith_strings_put(&state->edge_attributes, kith_cell(row, row->count - 2)));
}

static void read_edge(mpx *state, const kith_table_row *row)
{
    const uint32_t needed = state->multilayer ? 4 : 3;
    if (row->count < needed) {
        kith_refuse(state->draft->report, "an edge here is %s",
                    state->multilayer ? "actor,layer,actor,layer" : "actor,actor,layer");
        return;
    }
    const char *layer = kith_cell(row, state->multilayer ? 1 : 2);
    const char *other = state->multilayer ? kith_cell(row, 3) : layer;
    const bool between = strcmp(layer, other) != 0;
    name_layer(state, layer, other);
    offer_traits(state, row, needed, layer_of_values(state, row->count - needed, layer));
    if (between && row->count > needed &&
        (state->draft->weight_trait.rank == KITH_UNRANKED ||
         strcmp(kith_cell(row, 0), kith_cell(row, 2)) == 0))
        kith_cases_add(&state->unused_costs, state->draft->report);
    kith_draft_trait(state->draft, "layer", kith_text_get(&state->layer));
    const kith_handle a = kith_draft_node(state->draft, kith_cell(row, 0));
    kith_draft_close_edge(state->draft, a,
                          kith_draft_node(state->draft, kith_cell(row, state->multilayer ? 2 : 1)));
}

static void read_actor(mpx *state, const kith_table_row *row)
{
    const kith_handle node = kith_draft_node(state->draft, kith_cell(row, 0));
    kith_builder_declare(&state->draft->builder, node);
    for (uint32_t i = 0; state->section == ACTORS && i + 1 < row->count &&
                         i < kith_strings_count(&state->actor_attributes);
         i++)
        kith_draft_attribute(state->draft, node, kith_strings_get(&state->actor_attributes, i),
                             kith_cell(row, i + 1));
}

static void read_row(mpx *state, const kith_table_row *row)
{
    kith_report *report = state->draft->report;
    const char *first = kith_cell(row, 0);
    const section named = row->count == 1 ? section_named(first) : UNKNOWN;
    if (named != UNKNOWN)
        state->section = named;
    if (state->section == TYPE)
        state->multilayer |= kith_name_mentions(first, "multilayer");
    if (named != UNKNOWN || kith_starts_with(first, "--"))
        return;
    if (*first == '#' && row->count == 1 && state->section != ACTORS)
        kith_warn(report, "passed over the line '%.40s', which names no section", first);
    else if (state->section == EDGES)
        read_edge(state, row);
    else if (state->section == ACTORS || state->section == VERTICES)
        read_actor(state, row);
    else if (state->section == ACTOR_ATTRIBUTES)
        kith_have(report, kith_strings_put(&state->actor_attributes, first));
    else if (state->section == EDGE_ATTRIBUTES && row->count >= 2)
        declare_edge_attribute(state, row);
}

bool kith_read_mpx(kith_draft *draft)
{
    mpx state = {.draft = draft};
    kith_table table;
    kith_table_start(&table, draft->input, (kith_dialect){',', '"', "", true, false});
    for (const kith_table_row *row; kith_draft_sound(draft) && (row = kith_table_next(&table));)
        read_row(&state, row);
    kith_table_release(&table);
    kith_warn_cases(draft->report, state.undeclared, "edges with values that are not declared",
                    "the values were left out; name them under #EDGE ATTRIBUTES");
    kith_warn_cases(
        draft->report, state.unused_costs,
        "edges between layers whose value, such as a cost, weighs nothing",
        "an actor is one node in all layers, and for two actors --weight names the value");
    kith_strings_release(&state.actor_attributes);
    kith_strings_release(&state.edge_attributes);
    free(state.layer.chars);
    return kith_draft_sound(draft);
}
