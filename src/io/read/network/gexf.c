/* Gephi's GEXF, 1.0 to 1.3. Time is ignored: of an attribute's values, the last holds. */
#include <string.h>

#include "io/read/network/xml_graph.h"

typedef struct gexf {
    kith_xml_graph graph;
    kith_xml_keys *keys; /* of the <attributes> at hand */
} gexf;

static void on_start(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    gexf *state = context;
    kith_xml_graph *graph = &state->graph;
    if (strcmp(name, "attvalue") == 0) {
        const char *key = kith_xml_attribute(attributes, "for"); /* "id" in 1.0 */
        kith_xml_set_value(graph, key ? key : kith_xml_value(attributes, "id"),
                           kith_xml_value(attributes, "value"));
    } else if (strcmp(name, "attributes") == 0) {
        const bool for_edges = strcmp(kith_xml_value(attributes, "class"), "edge") == 0;
        state->keys = for_edges ? &graph->edge_keys : &graph->node_keys;
    } else if (strcmp(name, "attribute") == 0) {
        kith_xml_declare_key(graph, state->keys, kith_xml_value(attributes, "id"),
                             kith_xml_value(attributes, "title"));
    } else if (kith_xml_open_item(graph, name, attributes) && graph->in_edge) {
        kith_draft_trait(graph->draft, "kind", kith_xml_value(attributes, "kind"));
        kith_draft_trait(graph->draft, "type", kith_xml_value(attributes, "type"));
    }
}

static void on_end(void *context, const char *name, const char *text)
{
    gexf *state = context;
    if (strcmp(name, "default") == 0)
        kith_xml_set_default(&state->graph, state->keys, text);
    else
        kith_xml_close_item(&state->graph, name);
}

bool kith_read_gexf(kith_draft *draft)
{
    gexf state = {.graph.draft = draft};
    state.keys = &state.graph.node_keys;
    return kith_xml_read_graph(&state.graph, (kith_xml_handlers){on_start, on_end});
}
