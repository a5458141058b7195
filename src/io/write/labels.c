#include "io/write/labels.h"

#include <inttypes.h>

#include "io/write/unique.h"

static bool warn(const kith_graph *graph, uint32_t repeated, kith_strings *warnings)
{
    if (graph->label_attribute == KITH_NONE)
        return kith_strings_put(warnings,
                                "this network has no labels, so the nodes keep their ids");
    return repeated == 0 ||
           kith_strings_printf(warnings,
                               "%" PRIu32 " nodes share a label with another, and are written as "
                               "\"label (id)\"",
                               repeated);
}

kith_status kith_graph_by_label(const kith_graph *graph, kith_graph *labelled,
                                kith_strings *warnings, kith_error *error)
{
    *labelled = *graph;
    labelled->ids = (kith_strings){0};
    kith_strings labels = {0};
    bool made = true;
    for (uint32_t node = 0; made && node < graph->node_count; node++)
        made = kith_strings_put(&labels, kith_graph_name(graph, node));
    uint32_t repeated = 0;
    made = made && kith_make_unique(&labels, &graph->ids, &labelled->ids, &repeated) &&
           (!warnings || warn(graph, repeated, warnings));
    kith_strings_release(&labels);
    return made ? KITH_OK : kith_fail_memory(error);
}
