#include "store/codec.h"

#include <math.h>

#include "store/entry.h"

enum { STRENGTH_STEPS = 10000 };
enum { HAS_STRENGTHS = 1, HAS_IDS = 2 };

bool kith_reader_holds(kith_reader *reader, bool allocated)
{
    if (!allocated)
        reader->failed = reader->out_of_memory = true;
    return !reader->failed;
}

/* Ascending numbers, from `least`, as the gaps between them. */
static void put_rising(kith_text *bytes, kith_span numbers, uint32_t least)
{
    kith_put_uint(bytes, numbers.count);
    for (uint32_t i = 0; i < numbers.count; least = numbers.items[i++] + 1)
        kith_put_uint(bytes, numbers.items[i] - least);
}

static uint32_t take_rising(kith_reader *reader, uint32_t *least, uint32_t bound)
{
    const uint32_t number = *least + kith_take_below(reader, bound - KITH_MIN(*least, bound));
    *least = number + 1;
    return number;
}

/* Each edge once, in the row of its smaller end. */
static void put_edges(kith_text *bytes, const kith_graph *graph)
{
    kith_put_uint(bytes, graph->edge_count);
    kith_put_uint(bytes, graph->weights != NULL);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const uint64_t end = graph->offsets[node + 1];
        uint64_t at = graph->offsets[node];
        while (at < end && graph->neighbours[at] < node)
            at++;
        put_rising(bytes, (kith_span){graph->neighbours + at, (uint32_t)(end - at)}, node + 1);
        for (; graph->weights && at < end; at++)
            kith_put_double(bytes, graph->weights[at]);
    }
}

static void put_layer(kith_text *bytes, const kith_layer *layer)
{
    kith_put_string(bytes, layer->name);
    kith_put_uint(bytes, layer->edges.count);
    for (size_t i = 0; i < layer->edges.count; i++)
        kith_put_uint(bytes, layer->edges.items[i] - (i ? layer->edges.items[i - 1] : 0));
}

void kith_put_graph(kith_text *bytes, const kith_graph *graph)
{
    kith_put_strings(bytes, &graph->ids);
    put_edges(bytes, graph);
    kith_put_uint(bytes, graph->attributes.count);
    for (size_t i = 0; i < graph->attributes.count; i++) {
        kith_put_string(bytes, graph->attributes.items[i].name);
        kith_put_strings(bytes, &graph->attributes.items[i].values);
    }
    kith_put_uint(bytes, graph->label_attribute + 1U);
    kith_put_uint(bytes, graph->layers.count);
    for (size_t i = 0; i < graph->layers.count; i++)
        put_layer(bytes, &graph->layers.items[i]);
}

static void take_rows(kith_reader *reader, uint32_t node_count, kith_edge *edges, double *weights,
                      size_t edge_count)
{
    size_t filled = 0;
    for (uint32_t node = 0; node < node_count && !reader->failed; node++) {
        const size_t end = filled + kith_take_below(reader, edge_count - filled + 1);
        uint32_t least = node + 1;
        for (size_t i = filled; i < end; i++)
            edges[i] = (kith_edge){node, take_rising(reader, &least, node_count)};
        for (size_t i = filled; weights && i < end; i++) {
            weights[i] = kith_take_double(reader);
            reader->failed |= !(weights[i] > 0 && isfinite(weights[i]));
        }
        filled = end;
    }
    reader->failed |= filled != edge_count;
}

static kith_graph *take_edges(kith_reader *reader, uint32_t node_count)
{
    const size_t count = kith_take_count(reader);
    const bool weighted = kith_take_below(reader, 2);
    kith_edge *edges = kith_reader_alloc(reader, count, sizeof *edges);
    double *weights = weighted ? kith_reader_alloc(reader, count, sizeof *weights) : NULL;
    kith_graph *graph = NULL;
    if (edges && !reader->failed)
        take_rows(reader, node_count, edges, weights, count);
    if (!reader->failed)
        kith_reader_holds(reader, kith_graph_from_edges(node_count, edges, weights, count, &graph,
                                                        NULL) == KITH_OK);
    free(edges);
    free(weights);
    return graph;
}

static void take_attribute(kith_reader *reader, kith_graph *graph)
{
    if (!kith_reader_holds(reader, kith_vec_push(&graph->attributes, (kith_attribute){0})))
        return;
    kith_attribute *attribute = &graph->attributes.items[graph->attributes.count - 1];
    attribute->name = kith_string_copy(kith_take_string(reader));
    kith_reader_holds(reader, attribute->name != NULL);
    kith_take_strings(reader, &attribute->values);
    reader->failed |= kith_strings_count(&attribute->values) != graph->node_count;
}

static void take_layer(kith_reader *reader, kith_graph *graph)
{
    if (!kith_reader_holds(reader, kith_vec_push(&graph->layers, (kith_layer){0})))
        return;
    kith_layer *layer = &graph->layers.items[graph->layers.count - 1];
    layer->name = kith_string_copy(kith_take_string(reader));
    kith_reader_holds(reader, layer->name != NULL);
    uint64_t last = 0;
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        const uint64_t key = last + kith_take_uint(reader);
        const uint32_t a = (uint32_t)(key >> 32), b = (uint32_t)key;
        reader->failed |=
            key <= last || a >= b || b >= graph->node_count || !kith_graph_linked(graph, a, b);
        kith_reader_holds(reader, kith_vec_push(&layer->edges, key));
        last = key;
    }
}

static bool in_natural_order(const kith_strings *ids)
{
    for (uint32_t i = 1; i < kith_strings_count(ids); i++)
        if (kith_natural_compare(kith_strings_get(ids, i - 1), kith_strings_get(ids, i)) >= 0)
            return false;
    return true;
}

kith_graph *kith_take_graph(kith_reader *reader)
{
    kith_strings ids = {0};
    kith_take_strings(reader, &ids);
    reader->failed |= !in_natural_order(&ids);
    kith_graph *graph = take_edges(reader, kith_strings_count(&ids));
    if (!graph) {
        kith_strings_release(&ids);
        return NULL;
    }
    graph->ids = ids;
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--)
        take_attribute(reader, graph);
    graph->label_attribute = kith_take_below(reader, graph->attributes.count + 1) - 1;
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--)
        take_layer(reader, graph);
    if (!reader->failed)
        return graph;
    kith_graph_free(graph);
    return NULL;
}

/* As the shortfall from 1, which is one byte for most members. */
static void put_strength(kith_text *bytes, float strength)
{
    kith_put_uint(bytes, (uint64_t)lroundf((1 - strength) * STRENGTH_STEPS));
}

static float take_strength(kith_reader *reader)
{
    return 1 - (float)kith_take_below(reader, STRENGTH_STEPS + 1) / STRENGTH_STEPS;
}

static uint32_t take_id(kith_reader *reader)
{
    const uint32_t id = kith_take_below(reader, KITH_MOST_COMMUNITY_NUMBER + 2) - 1;
    reader->failed |= id == 0;
    return id;
}

void kith_put_community(kith_text *bytes, const kith_cover *cover, uint32_t community)
{
    put_rising(bytes, kith_cover_members(cover, community), 0);
    for (uint64_t at = cover->member_offsets[community]; at < cover->member_offsets[community + 1];
         at++)
        put_strength(bytes, kith_cover_strength_at(cover, at));
    kith_put_uint(bytes, kith_cover_id(cover, community) + 1U);
}

void kith_put_cover(kith_text *bytes, const kith_cover *cover)
{
    kith_put_strings(bytes, &cover->names);
    kith_put_uint(bytes, cover->community_count);
    for (uint32_t c = 0; c < cover->community_count; c++)
        put_rising(bytes, kith_cover_members(cover, c), 0);
    kith_put_uint(bytes, (cover->strengths ? HAS_STRENGTHS : 0U) | (cover->ids ? HAS_IDS : 0U));
    for (uint64_t at = 0; cover->strengths && at < kith_cover_size(cover); at++)
        put_strength(bytes, cover->strengths[at]);
    for (uint32_t c = 0; cover->ids && c < cover->community_count; c++)
        kith_put_uint(bytes, cover->ids[c] + 1U);
}

static void take_members(kith_reader *reader, uint32_t node_count, uint32_t label,
                         kith_memberships *list)
{
    const size_t size = kith_take_count(reader);
    reader->failed |= size == 0;
    if (!kith_reader_holds(reader, kith_vec_reserve(list, list->count + size)))
        return;
    uint32_t least = 0;
    for (size_t i = 0; list->items && i < size; i++)
        list->items[list->count++] =
            (kith_membership){take_rising(reader, &least, node_count), label, 1};
}

uint32_t kith_take_community(kith_reader *reader, uint32_t node_count, uint32_t label,
                             kith_memberships *list)
{
    const size_t first = list->count;
    take_members(reader, node_count, label, list);
    for (size_t i = first; i < list->count; i++)
        list->items[i].strength = take_strength(reader);
    return take_id(reader);
}

kith_cover *kith_take_cover(kith_reader *reader, uint32_t node_count)
{
    kith_strings names = {0};
    kith_memberships list = {0};
    kith_take_strings(reader, &names);
    const size_t count = kith_take_count(reader);
    for (uint32_t c = 0; c < count && !reader->failed; c++)
        take_members(reader, node_count, c, &list);
    const uint32_t parts = kith_take_below(reader, (HAS_STRENGTHS | HAS_IDS) + 1);
    for (size_t i = 0; (parts & HAS_STRENGTHS) && i < list.count; i++)
        list.items[i].strength = take_strength(reader);
    uint32_t *ids = parts & HAS_IDS ? kith_reader_alloc(reader, count, sizeof *ids) : NULL;
    for (size_t c = 0; ids && c < count; c++)
        ids[c] = take_id(reader);
    kith_cover *cover = NULL;
    if (!reader->failed)
        kith_reader_holds(reader,
                          kith_cover_build_labelled(node_count, list.items, list.count, &names, ids,
                                                    ids ? count : 0, &cover, NULL) == KITH_OK);
    free(ids);
    kith_strings_release(&names);
    free(list.items);
    return cover;
}
