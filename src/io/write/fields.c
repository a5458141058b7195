#include "io/write/fields.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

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
};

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

static const char *column_type(const kith_strings *values)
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

static bool is_taken(const kith_graph_fields *fields, const char *name)
{
    for (uint32_t i = 0; i < kith_strings_count(&fields->names); i++)
        if (strcasecmp(kith_strings_get(&fields->names, i), name) == 0)
            return true;
    return strcasecmp(name, "id") == 0 || strcasecmp(name, "label") == 0;
}

/* Scripts rely on kith's names, so it is the input's column that gives way. */
static bool add_attribute(kith_graph_fields *fields, const kith_attribute *attribute)
{
    kith_text name = {0};
    kith_text_put(&name, attribute->name);
    while (!name.failed && is_taken(fields, kith_text_get(&name)))
        kith_text_put(&name, "_input");
    const kith_field field = {KITH_FIELD_ATTRIBUTE, column_type(&attribute->values),
                              &attribute->values};
    const bool added = !name.failed && kith_strings_put(&fields->names, kith_text_get(&name)) &&
                       kith_vec_push(&fields->list, field);
    free(name.chars);
    return added;
}

bool kith_fields_gather(kith_graph_fields *fields, const kith_graph *graph,
                        const kith_described_cover *described)
{
    *fields = (kith_graph_fields){.graph = graph, .described = described};
    for (size_t i = 0; described->cover && i < KITH_COUNT(community_fields); i++)
        if (!kith_strings_put(&fields->names, community_fields[i].name) ||
            !kith_vec_push(&fields->list, community_fields[i].field))
            return false;
    for (size_t i = 0; i < graph->attributes.count; i++) {
        const kith_attribute *attribute = &graph->attributes.items[i];
        const bool written_as_label =
            i == graph->label_attribute && strcasecmp(attribute->name, "label") == 0;
        if (!written_as_label && !add_attribute(fields, attribute))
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

bool kith_fields_has(const kith_graph_fields *fields, size_t field, uint32_t node)
{
    const kith_field *which = &fields->list.items[field];
    if (which->source == KITH_FIELD_ATTRIBUTE)
        return *kith_strings_get(which->values, node);
    const uint32_t home = kith_fields_community(fields, node);
    if (which->source == KITH_FIELD_COMMUNITY_NAME)
        return home != KITH_NONE && *kith_described_name(fields->described, home);
    return which->source == KITH_FIELD_COMMUNITY_COUNT || home != KITH_NONE;
}

static void write_communities(FILE *stream, const kith_described_cover *described, uint32_t node)
{
    const kith_span communities = kith_cover_of(described->cover, node);
    for (uint32_t i = 0; i < communities.count; i++)
        fprintf(stream, "%s%" PRIu32, i ? ";" : "",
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
        write_communities(stream, described, node);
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
