/* GraphML 1.0, with the labels that yEd keeps among its graphics. */
#include <string.h>

#include "io/read/network/xml_graph.h"

typedef struct graphml {
    kith_xml_graph graph;
    kith_text key; /* of the <data> at hand */
    bool key_for_nodes, key_for_edges;
    int data_depth;    /* of elements within <data> or <default>, itself included */
    int ignored_depth; /* likewise within a port, a hyperedge or a later graph */
    bool has_markup, has_label;
    uint32_t graphs;
    kith_cases hyperedges;
} graphml;

static bool is(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static void declare_key(graphml *state, const char **attributes)
{
    const char *owner = kith_xml_value(attributes, "for"), *id = kith_xml_value(attributes, "id");
    const char *name = kith_xml_value(attributes, "attr.name");
    const bool for_all = !*owner || is(owner, "all");
    state->key_for_nodes = for_all || is(owner, "node");
    state->key_for_edges = for_all || is(owner, "edge");
    if (state->key_for_nodes)
        kith_xml_declare_key(&state->graph, &state->graph.node_keys, id, name);
    if (state->key_for_edges)
        kith_xml_declare_key(&state->graph, &state->graph.edge_keys, id, name);
}

static void take_drawn_label(graphml *state, const char *text)
{
    if (state->has_label || state->graph.in_edge || !text[strspn(text, " \t\n")])
        return;
    kith_xml_set_value(&state->graph, "label", text);
    state->has_label = true;
}

static bool is_ignored(graphml *state, const char *name)
{
    if (is(name, "hyperedge"))
        kith_cases_add(&state->hyperedges, state->graph.draft->report);
    return is(name, "hyperedge") || is(name, "port") ||
           (is(name, "graph") &&
            (state->graph.in_edge || (!state->graph.open_count && state->graphs++)));
}

static void on_start(void *context, const char *name, const char **attributes, const char *text)
{
    graphml *state = context;
    if (state->data_depth) {
        /* yEd puts a label's text before the elements that place it. */
        if (is(name, "LabelModel"))
            take_drawn_label(state, text);
        else if (is(name, "Label"))
            take_drawn_label(state, kith_xml_value(attributes, "Text"));
        state->data_depth++;
        state->has_markup = true;
    } else if (state->ignored_depth || is_ignored(state, name)) {
        state->ignored_depth++;
    } else if (is(name, "data") || is(name, "default")) {
        kith_text_clear(&state->key);
        kith_text_put(&state->key, kith_xml_value(attributes, "key"));
        kith_have(state->graph.draft->report, !state->key.failed);
        state->data_depth = 1;
        state->has_markup = false;
    } else if (is(name, "key")) {
        declare_key(state, attributes);
    } else if (kith_xml_open_item(&state->graph, name, attributes)) {
        state->has_label = false;
    }
}

static void end_data(graphml *state, const char *name, const char *text)
{
    kith_xml_graph *graph = &state->graph;
    if (is(name, "data"))
        kith_xml_set_value(graph, kith_text_get(&state->key), text);
    if (is(name, "default") && state->key_for_nodes)
        kith_xml_set_default(graph, &graph->node_keys, text);
    if (is(name, "default") && state->key_for_edges)
        kith_xml_set_default(graph, &graph->edge_keys, text);
}

static void on_end(void *context, const char *name, const char *text)
{
    graphml *state = context;
    if (state->ignored_depth)
        state->ignored_depth--;
    else if (!state->data_depth)
        kith_xml_close_item(&state->graph, name);
    else if (--state->data_depth == 0 && !state->has_markup)
        end_data(state, name, text);
    else if (is(name, "NodeLabel") || is(name, "Label.Text"))
        take_drawn_label(state, text);
}

bool kith_read_graphml(kith_draft *draft)
{
    graphml state = {.graph.draft = draft};
    const bool read = kith_xml_read_graph(&state.graph, (kith_xml_handlers){on_start, on_end});
    kith_warn_cases(draft->report, state.hyperedges, "hyperedges",
                    "they were left out, since an edge here joins two nodes");
    if (state.graphs > 1)
        kith_warn(draft->report, "holds %u graphs, and only the first was read", state.graphs);
    free(state.key.chars);
    return read;
}
