#include "io/read/network/xml_graph.h"

#include <string.h>

void kith_xml_declare_key(kith_xml_graph *graph, kith_xml_keys *keys, const char *id,
                          const char *name)
{
    kith_report *report = graph->draft->report;
    const uint32_t index = kith_interner_add(&keys->ids, id, strlen(id));
    if (index == KITH_MOST_ATTRIBUTES)
        kith_refuse(report, "declares over %d attributes, which is the limit",
                    KITH_MOST_ATTRIBUTES);
    else if (kith_have(report, index != KITH_NONE) && index == kith_strings_count(&keys->names))
        kith_have(report, kith_strings_put(&keys->names, *name ? name : id));
}

void kith_xml_set_default(kith_xml_graph *graph, kith_xml_keys *keys, const char *value)
{
    for (uint32_t left;
         (left = kith_strings_count(&keys->names) - kith_strings_count(&keys->defaults));)
        if (!kith_have(graph->draft->report,
                       kith_strings_put(&keys->defaults, left == 1 ? value : "")))
            return;
}

static void set_named(kith_xml_graph *graph, const char *name, const char *value)
{
    if (graph->in_edge)
        kith_draft_trait(graph->draft, name, value);
    else if (graph->open_count)
        kith_draft_attribute(graph->draft, graph->open_nodes[graph->open_count - 1], name, value);
}

void kith_xml_set_value(kith_xml_graph *graph, const char *key, const char *value)
{
    const kith_xml_keys *keys = graph->in_edge ? &graph->edge_keys : &graph->node_keys;
    const uint32_t index = kith_interner_find(&keys->ids, key, strlen(key));
    set_named(graph, index == KITH_NONE ? key : kith_strings_get(&keys->names, index), value);
}

bool kith_xml_open_item(kith_xml_graph *graph, const char *name, const char **attributes)
{
    kith_draft *draft = graph->draft;
    if (strcmp(name, "node") == 0 && !graph->in_edge) {
        const kith_handle node = kith_draft_node(draft, kith_xml_value(attributes, "id"));
        kith_draft_declare(draft, node);
        graph->open_nodes[graph->open_count++] = node;
    } else if (strcmp(name, "edge") == 0 && !graph->in_edge) {
        graph->edge.a = kith_draft_node(draft, kith_xml_value(attributes, "source"));
        graph->edge.b = kith_draft_node(draft, kith_xml_value(attributes, "target"));
        graph->in_edge = true;
    } else if (strcmp(name, "node") == 0 || strcmp(name, "edge") == 0) {
        kith_refuse(draft->report, "an edge holds a %s; move it out of the edge", name);
    } else {
        return false;
    }
    const kith_xml_keys *keys = graph->in_edge ? &graph->edge_keys : &graph->node_keys;
    for (uint32_t i = 0; i < kith_strings_count(&keys->defaults); i++)
        set_named(graph, kith_strings_get(&keys->names, i), kith_strings_get(&keys->defaults, i));
    set_named(graph, "label", kith_xml_value(attributes, "label"));
    set_named(graph, "weight", kith_xml_value(attributes, "weight"));
    return true;
}

bool kith_xml_close_item(kith_xml_graph *graph, const char *name)
{
    if (strcmp(name, "edge") == 0 && graph->in_edge) {
        kith_draft_close_edge(graph->draft, graph->edge.a, graph->edge.b);
        graph->in_edge = false;
    } else if (strcmp(name, "node") == 0 && graph->open_count) {
        graph->open_count--;
        kith_draft_sound(graph->draft);
    } else {
        return false;
    }
    return true;
}

static void release_keys(kith_xml_keys *keys)
{
    kith_interner_release(&keys->ids);
    kith_strings_release(&keys->names);
    kith_strings_release(&keys->defaults);
}

bool kith_xml_read_graph(kith_xml_graph *graph, kith_xml_handlers handlers)
{
    const bool parsed = kith_xml_parse(graph->draft->input, handlers, graph);
    release_keys(&graph->node_keys);
    release_keys(&graph->edge_keys);
    return parsed;
}
