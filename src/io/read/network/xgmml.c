/* XGMML, as Cytoscape exports it. */
#include <string.h>

#include "io/read/network/xml_graph.h"

typedef struct xgmml {
    kith_xml_graph graph;
    int ignored_depth; /* within graphics, or within an <att> that holds a list or a network */
} xgmml;

static void on_start(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    xgmml *state = context;
    const bool is_value = strcmp(name, "att") == 0;
    if (is_value && !state->ignored_depth)
        kith_xml_set_value(&state->graph, kith_xml_value(attributes, "name"),
                           kith_xml_value(attributes, "value"));
    if (state->ignored_depth || is_value || strcmp(name, "graphics") == 0)
        state->ignored_depth++;
    else
        kith_xml_open_item(&state->graph, name, attributes);
}

static void on_end(void *context, const char *name, const char *text)
{
    (void)text;
    xgmml *state = context;
    if (state->ignored_depth)
        state->ignored_depth--;
    else
        kith_xml_close_item(&state->graph, name);
}

bool kith_read_xgmml(kith_draft *draft)
{
    xgmml state = {.graph.draft = draft};
    return kith_xml_read_graph(&state.graph, (kith_xml_handlers){on_start, on_end});
}
