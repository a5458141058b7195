/* What can be settled only once the whole network has been read. */
#include <inttypes.h>
#include <string.h>

#include "io/read/cells.h"
#include "io/read/network/draft.h"
#include "io/read/spellings.h"

enum { MOST_GUESSED_LAYERS = 256 };

static const char *id_of(const kith_draft *draft, kith_handle node, char digits[static 16])
{
    if (node >= KITH_FIRST_NAMED)
        return kith_strings_get(&draft->builder.names.strings, node - KITH_FIRST_NAMED);
    snprintf(digits, 16, "%u", node);
    return digits;
}

static void settle_layers(kith_draft *draft)
{
    const uint32_t count = kith_strings_count(&draft->builder.layers.strings);
    if (count <= MOST_GUESSED_LAYERS || draft->layers_are_sure)
        return;
    draft->builder.edge_layers.count = 0;
    kith_explain(draft->report,
                 "the %u kinds of edge are too many to be layers, unless --layer asks", count);
}

/* Returns whether every end of an edge was declared. */
static bool check_declared(kith_draft *draft)
{
    uint64_t strangers = 0;
    kith_handle example = 0;
    for (size_t i = 0; draft->declared.count && i < draft->builder.edges.count; i++) {
        const kith_edge edge = draft->builder.edges.items[i];
        const kith_handle end = kith_map_has(&draft->declared, edge.a) ? edge.b : edge.a;
        if (!kith_map_has(&draft->declared, end) && !strangers++)
            example = end;
    }
    char digits[16];
    if (strangers)
        kith_warn(draft->report,
                  "edges to nodes that the file does not declare: %" PRIu64
                  ", as to '%.60s'; those nodes are added",
                  strangers, id_of(draft, example, digits));
    kith_warn_cases(draft->report, draft->redeclared, "nodes declared again",
                    "each id is one node, and its last values hold");
    return !strangers;
}

/* NULL when the node has none. */
static const char *label_of(const kith_draft *draft, kith_handle node)
{
    const uint32_t place = kith_map_get(&draft->declared, node);
    return place && place != KITH_NONE ? kith_strings_get(&draft->labels, place - 1) : NULL;
}

/* Maps each node to its label's handle. False unless every node has a label of its own. */
static bool map_to_labels(kith_draft *draft, kith_map *renamed, bool *any_differs)
{
    kith_map taken = {0};
    bool distinct = true;
    for (size_t i = 0; distinct && i < draft->builder.declared.count; i++) {
        const kith_handle node = draft->builder.declared.items[i];
        const char *label = label_of(draft, node);
        if (kith_map_has(renamed, node))
            continue;
        const kith_handle named =
            label ? kith_builder_handle(&draft->builder, label, strlen(label)) : 0;
        distinct = label && !kith_map_has(&taken, named) &&
                   kith_have(draft->report,
                             kith_map_put(&taken, named, 0) && kith_map_put(renamed, node, named));
        *any_differs |= named != node;
    }
    kith_map_release(&taken);
    return distinct;
}

static void rename_nodes(kith_builder *builder, const kith_map *renamed)
{
    for (size_t i = 0; i < builder->edges.count; i++) {
        kith_edge *edge = &builder->edges.items[i];
        *edge = (kith_edge){kith_map_get(renamed, edge->a), kith_map_get(renamed, edge->b)};
    }
    for (size_t i = 0; i < builder->declared.count; i++)
        builder->declared.items[i] = kith_map_get(renamed, builder->declared.items[i]);
    for (size_t i = 0; i < builder->places.count; i++)
        builder->places.items[i].node = kith_map_get(renamed, builder->places.items[i].node);
}

/* Such as Cytoscape's 500, 501 or igraph's n0, n1, which mean nothing to the user. */
static bool ids_are_counters(const kith_draft *draft)
{
    for (size_t i = 0; i < draft->builder.declared.count; i++) {
        char digits[16];
        const char *id = id_of(draft, draft->builder.declared.items[i], digits);
        if (!kith_is_integer(id + (*id == 'n')))
            return false;
    }
    return true;
}

/* GML and Pajek number their nodes only to list the edges; the label is what people know. */
static void settle_labels(kith_draft *draft, bool all_declared)
{
    kith_builder *builder = &draft->builder;
    kith_map renamed = {0};
    bool any_differs = false;
    if (!kith_strings_count(&draft->labels))
        return;
    const bool asked = !draft->labels_are_ids && draft->id_attribute;
    const bool wanted =
        asked ? draft->input->options.id_column || ids_are_counters(draft) : draft->labels_are_ids;
    const bool as_ids = wanted && all_declared && map_to_labels(draft, &renamed, &any_differs);
    for (size_t i = 0; (any_differs || !as_ids) && i < builder->declared.count; i++) {
        const kith_handle node = builder->declared.items[i];
        char digits[16];
        if (as_ids)
            kith_builder_attribute(builder, node, KITH_FILE_ID, id_of(draft, node, digits));
        else if (label_of(draft, node) && !asked)
            kith_builder_attribute(builder, node, "label", label_of(draft, node));
    }
    if (as_ids && kith_draft_sound(draft))
        rename_nodes(builder, &renamed);
    if (asked && wanted && !as_ids && draft->input->options.id_column)
        kith_warn(draft->report,
                  "the file's own ids stay, since the values of '%.40s' repeat or are missing",
                  draft->id_attribute);
    if (wanted)
        kith_explain(draft->report, "ids: %s",
                     as_ids ? "the nodes' labels"
                            : "the nodes' numbers, as labels repeat or are missing");
    kith_map_release(&renamed);
}

static void build(kith_draft *draft, kith_graph **graph)
{
    kith_builder_counts counts;
    const bool any_named = kith_strings_count(&draft->builder.names.strings);
    if (!kith_task_step(draft->input->task, "indexing", -1))
        kith_refuse_as(draft->report, KITH_ERROR_CANCELLED, "cancelled");
    if (!kith_draft_sound(draft) ||
        !kith_have(draft->report,
                   kith_builder_finish(&draft->builder, graph, &counts, NULL) == KITH_OK))
        return;
    if (!(*graph)->node_count)
        kith_refuse(draft->report, "holds no nodes and no edges");
    if (any_named)
        kith_warn_of_ids(draft->report, *graph);
    /* Measurements that were taken for ids agree far more often than the ends of edges do. */
    if (draft->ids_are_cells && counts.self_loops > 3 &&
        counts.self_loops > (*graph)->edge_count + counts.repeats)
        kith_warn(draft->report,
                  "most rows join a node to itself; if the wrong columns were read, give "
                  "--source and --target, or --input-format");
    if (counts.repeats && !draft->input->options.repeats && draft->ids_are_cells &&
        counts.repeats != (*graph)->edge_count)
        kith_explain(draft->report,
                     "repeated edges: one of each is kept; --repeats sum adds them up");
    if (draft->report->reading) {
        draft->report->reading->repeats_merged += counts.repeats;
        draft->report->reading->self_loops_dropped += counts.self_loops;
    }
}

bool kith_draft_finish(kith_draft *draft, kith_graph **graph)
{
    *graph = NULL;
    draft->report->line = 0;
    if (kith_draft_sound(draft)) {
        kith_settle_ids(draft);
        kith_settle_weights(draft);
        settle_layers(draft);
        settle_labels(draft, check_declared(draft));
        kith_sum_repeats(draft);
        build(draft, graph);
    }
    kith_builder_release(&draft->builder);
    kith_strings_release(&draft->scratch);
    kith_strings_release(&draft->labels);
    kith_map_release(&draft->declared);
    kith_map_release(&draft->quoted);
    free(draft->layer.chars);
    if (kith_sound(draft->report))
        return true;
    kith_graph_free(*graph);
    *graph = NULL;
    return false;
}
