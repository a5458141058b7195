#include "io/write/fields.h"

#include <inttypes.h>
#include <string.h>

#include "base/ascii.h"
#include "graph/home.h"
#include "io/write/escape.h"

enum { EXACT_DIGITS = 15 };

static const struct {
    const char *name;
    kith_field field;
} community_fields[] = {
    {"community", {KITH_FIELD_COMMUNITY, "long", NULL}},
    {"community_name", {KITH_FIELD_COMMUNITY_NAME, "string", NULL}},
    {"community_strength", {KITH_FIELD_STRENGTH, "double", NULL}},
    {"communities", {KITH_FIELD_COMMUNITIES, "string", NULL}},
    {"community_count", {KITH_FIELD_COMMUNITY_COUNT, "long", NULL}},
    {"community_confirmed", {KITH_FIELD_CONFIRMED, "boolean", NULL}},
    {"communities_confirmed", {KITH_FIELD_CONFIRMED_COMMUNITIES, "string", NULL}},
};

/* Names that the programs which read each format take for their own. In Cytoscape `name` would
 * overwrite the id. Gephi turns the names from `size` on into the look of a node, and drops the
 * column. networkx keeps the look of a GEXF node under `viz`. */
static const char *const graphml_reserved[] = {
    "id", "label", "name", "shared name", "SUID", "selected", "size", "color", "x",
    "y",  "z",     "xpos", "ypos",        "r",    "g",        "b",    "d3",    NULL};
static const char *const gexf_reserved[] = {"id", "label", "viz", NULL};

/* A code such as 007 or a long serial number is text: as a number it would lose digits. */
static bool is_number(const char *text, bool *whole)
{
    text += *text == '-';
    const size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > EXACT_DIGITS || (digits > 1 && *text == '0'))
        return false;
    text += digits;
    *whole = *whole && !*text;
    return !*text || (*text == '.' && text[1] && !text[1 + strspn(text + 1, "0123456789")]);
}

const char *kith_field_type(const kith_strings *values)
{
    bool whole = true, any = false;
    for (uint32_t i = 0; i < kith_strings_count(values); i++) {
        const char *value = kith_strings_get(values, i);
        if (*value && !is_number(value, &whole))
            return "string";
        any = any || *value;
    }
    return !any ? "string" : whole ? "long" : "double";
}

static bool is_taken(const kith_strings *names, const char *name, const char *const *reserved)
{
    for (uint32_t i = 0; i < kith_strings_count(names); i++)
        if (kith_same_word(kith_strings_get(names, i), name))
            return true;
    while (*reserved && !kith_same_word(*reserved, name))
        reserved++;
    return *reserved;
}

/* Scripts rely on kith's names, so it is the input's column that gives way. */
bool kith_put_column_name(kith_strings *names, const char *name, const char *const *reserved)
{
    kith_text own = {0};
    kith_text_put(&own, name);
    while (!own.failed && is_taken(names, kith_text_get(&own), reserved))
        kith_text_put(&own, "_input");
    const bool put = !own.failed && kith_strings_put(names, kith_text_get(&own));
    free(own.chars);
    return put;
}

static bool add_attribute(kith_graph_fields *fields, const kith_attribute *attribute, size_t format)
{
    const kith_field field = {KITH_FIELD_ATTRIBUTE, kith_field_type(&attribute->values),
                              &attribute->values};
    return kith_put_column_name(&fields->names, attribute->name,
                                format == KITH_GRAPH_GEXF ? gexf_reserved : graphml_reserved) &&
           kith_vec_push(&fields->list, field);
}

bool kith_fields_gather(kith_graph_fields *fields, const kith_graph *graph,
                        const kith_described_cover *described, size_t format)
{
    *fields = (kith_graph_fields){.graph = graph, .described = described};
    for (size_t i = 0; described->cover && i < KITH_COUNT(community_fields); i++)
        if (!kith_strings_put(&fields->names, community_fields[i].name) ||
            !kith_vec_push(&fields->list, community_fields[i].field))
            return false;
    for (size_t i = 0; i < graph->attributes.count; i++) {
        const kith_attribute *attribute = &graph->attributes.items[i];
        const bool written_as_label =
            i == graph->label_attribute && kith_same_word(attribute->name, "label");
        if (!written_as_label && !add_attribute(fields, attribute, format))
            return false;
    }
    return true;
}

void kith_fields_release(kith_graph_fields *fields)
{
    free(fields->list.items);
    kith_strings_release(&fields->names);
}

uint32_t kith_fields_community(const kith_graph_fields *fields, uint32_t node)
{
    return fields->described->cover ? kith_cover_home(fields->described->cover, node) : KITH_NONE;
}

static bool has_confirmed(const kith_described_cover *described, uint32_t node)
{
    const kith_span communities = kith_cover_of(described->cover, node);
    for (uint32_t i = 0; i < communities.count; i++)
        if (kith_described_confirmed(described, communities.items[i], node))
            return true;
    return false;
}

bool kith_fields_has(const kith_graph_fields *fields, size_t field, uint32_t node)
{
    const kith_field *which = &fields->list.items[field];
    if (which->source == KITH_FIELD_ATTRIBUTE)
        return *kith_strings_get(which->values, node);
    if (which->source == KITH_FIELD_CONFIRMED_COMMUNITIES)
        return has_confirmed(fields->described, node);
    const uint32_t home = kith_fields_community(fields, node);
    if (which->source == KITH_FIELD_COMMUNITY_NAME)
        return home != KITH_NONE && *kith_described_name(fields->described, home);
    return which->source == KITH_FIELD_COMMUNITY_COUNT || home != KITH_NONE;
}

static void write_communities(FILE *stream, const kith_described_cover *described, uint32_t node,
                              bool only_confirmed)
{
    const kith_span communities = kith_cover_of(described->cover, node);
    for (uint32_t i = 0, written = 0; i < communities.count; i++)
        if (!only_confirmed || kith_described_confirmed(described, communities.items[i], node))
            fprintf(stream, "%s%" PRIu32, written++ ? ";" : "",
                    kith_described_number(described, communities.items[i]));
}

void kith_fields_write(FILE *stream, const kith_graph_fields *fields, size_t field, uint32_t node)
{
    const kith_described_cover *described = fields->described;
    const uint32_t home = kith_fields_community(fields, node);
    switch (fields->list.items[field].source) {
    case KITH_FIELD_ATTRIBUTE:
        kith_write_markup(stream, kith_strings_get(fields->list.items[field].values, node));
        break;
    case KITH_FIELD_COMMUNITY:
        kith_write_number(stream, kith_described_number(described, home));
        break;
    case KITH_FIELD_COMMUNITY_NAME:
        kith_write_markup(stream, kith_described_name(described, home));
        break;
    case KITH_FIELD_STRENGTH:
        kith_write_number(stream, kith_described_strength(described, home, node));
        break;
    case KITH_FIELD_COMMUNITIES:
        write_communities(stream, described, node, false);
        break;
    case KITH_FIELD_CONFIRMED_COMMUNITIES:
        write_communities(stream, described, node, true);
        break;
    case KITH_FIELD_CONFIRMED:
        fputs(kith_described_confirmed(described, home, node) ? "true" : "false", stream);
        break;
    case KITH_FIELD_COMMUNITY_COUNT:
        kith_write_number(stream, kith_cover_of(described->cover, node).count);
        break;
    }
}

void kith_fields_write_ends(FILE *stream, const kith_graph *graph, uint32_t a, uint32_t b)
{
    fputs(" source=\"", stream);
    kith_write_markup(stream, kith_graph_id(graph, a));
    fputs("\" target=\"", stream);
    kith_write_markup(stream, kith_graph_id(graph, b));
    putc('"', stream);
}

void kith_fields_write_layers(FILE *stream, const kith_graph *graph, uint32_t a, uint32_t b)
{
    const char *separator = "";
    for (size_t i = 0; i < graph->layers.count; i++)
        if (kith_layer_links(&graph->layers.items[i], a, b)) {
            fputs(separator, stream);
            kith_write_markup(stream, graph->layers.items[i].name);
            separator = ";";
        }
}
