#include "graph/graph.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/ascii.h"
#include "graph/columns.h"

kith_status kith_graph_number_nodes(kith_graph *graph, kith_error *error)
{
    kith_strings_release(&graph->ids);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        char id[16];
        snprintf(id, sizeof id, "%u", node + 1);
        if (!kith_strings_put(&graph->ids, id))
            return kith_fail_memory(error);
    }
    return KITH_OK;
}

void kith_graph_free(kith_graph *graph)
{
    if (!graph)
        return;
    for (size_t i = 0; i < graph->attributes.count; i++) {
        free(graph->attributes.items[i].name);
        kith_strings_release(&graph->attributes.items[i].values);
        for (size_t type = 0; type < KITH_COUNT(graph->attributes.items[i].terms); type++)
            kith_terms_free(graph->attributes.items[i].terms[type]);
    }
    for (size_t i = 0; i < graph->layers.count; i++) {
        free(graph->layers.items[i].name);
        free(graph->layers.items[i].edges.items);
    }
    free(graph->attributes.items);
    free(graph->layers.items);
    kith_strings_release(&graph->ids);
    free(graph->offsets);
    free(graph->neighbours);
    free(graph->weights);
    free(graph->locality);
    free(graph);
}

const char *kith_graph_name(const kith_graph *graph, uint32_t node)
{
    const char *label = "";
    if (graph->label_attribute < graph->attributes.count)
        label = kith_strings_get(&graph->attributes.items[graph->label_attribute].values, node);
    return *label ? label : kith_graph_id(graph, node);
}

static int compare_keys(const void *a, const void *b)
{
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

bool kith_layer_links(const kith_layer *layer, uint32_t a, uint32_t b)
{
    const uint64_t key = kith_pair_key(a, b);
    return layer->edges.count &&
           bsearch(&key, layer->edges.items, layer->edges.count, sizeof key, compare_keys);
}

uint32_t kith_graph_find(const kith_graph *graph, const char *id)
{
    uint32_t low = 0, high = kith_strings_count(&graph->ids);
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        const int order = kith_natural_compare(kith_graph_id(graph, middle), id);
        if (order == 0)
            return middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return KITH_NONE;
}

/* Ids that are numbers are near only when they differ in form, as 007, 7 and 7.0 do. */
static size_t spelling_distance(const char *text, const double *number, const char *name)
{
    double other = 0;
    if (number)
        return kith_parse_double(name, &other) && other == *number ? 0 : SIZE_MAX;
    return kith_edit_distance(text, name);
}

uint32_t kith_graph_nearest(const kith_graph *graph, const char *text)
{
    double value = 0;
    const double *number = kith_parse_double(text, &value) ? &value : NULL;
    size_t best = KITH_MIN(strlen(text) / 3, 3) + 1;
    uint32_t nearest = KITH_NONE;
    for (uint32_t node = 0; node < graph->node_count && best > 0; node++) {
        const char *id = kith_graph_id(graph, node), *name = kith_graph_name(graph, node);
        const size_t by_id = spelling_distance(text, number, id);
        const size_t by_name = name == id ? by_id : spelling_distance(text, number, name);
        if (KITH_MIN(by_id, by_name) < best) {
            best = KITH_MIN(by_id, by_name);
            nearest = node;
        }
    }
    return nearest;
}

static kith_status resolve_composed(const kith_graph *graph, const char *text, uint32_t *node,
                                    kith_error *error)
{
    *node = kith_graph_find(graph, text);
    if (*node != KITH_NONE)
        return KITH_OK;
    for (uint32_t other = 0; other < graph->node_count; other++) {
        if (strcmp(kith_graph_name(graph, other), text) != 0)
            continue;
        if (*node != KITH_NONE)
            return kith_fail(error, KITH_ERROR_INPUT,
                             "several nodes are named '%s'; give an id, such as '%s' or '%s'", text,
                             kith_graph_id(graph, *node), kith_graph_id(graph, other));
        *node = other;
    }
    if (*node != KITH_NONE)
        return KITH_OK;
    const uint32_t near = kith_graph_nearest(graph, text);
    if (near == KITH_NONE)
        return kith_fail(error, KITH_ERROR_INPUT, "the network has no node '%s'", text);
    return kith_fail(error, KITH_ERROR_INPUT, "the network has no node '%s'; did you mean '%s'?",
                     text, kith_graph_name(graph, near));
}

kith_status kith_graph_resolve(const kith_graph *graph, const char *text, uint32_t *node,
                               kith_error *error)
{
    char *composed = (char *)utf8proc_NFC((const uint8_t *)text);
    const kith_status status = resolve_composed(graph, composed ? composed : text, node, error);
    free(composed);
    return status;
}

kith_status kith_graph_find_attribute(const kith_graph *graph, const char *name, uint32_t *column,
                                      kith_error *error)
{
    for (*column = 0; *column < graph->attributes.count; ++*column)
        if (kith_same_word(graph->attributes.items[*column].name, name))
            return KITH_OK;
    kith_text names = {0};
    for (size_t i = 0; i < graph->attributes.count; i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", graph->attributes.items[i].name);
    kith_error_set(error, KITH_ERROR_USAGE, "the nodes have no column '%s'; they have %s", name,
                   names.length ? names.chars : "none (add a table with --nodes FILE)");
    free(names.chars);
    return KITH_ERROR_USAGE;
}
