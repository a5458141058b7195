#include "detect/lend.h"

#include "detect/kernel/weights.h"
#include "detect/repair.h"

/* Merges the node's must-links into its row, and leaves its cannot-links out. */
static void lend_row(const kith_run *run, uint32_t node, double must_weight, kith_graph *lent)
{
    const kith_graph *graph = run->graph;
    const kith_span must = kith_constraints_must(run->constraints, node);
    const kith_span cannot = kith_constraints_cannot(run->constraints, node);
    const uint64_t end = graph->offsets[node + 1];
    uint64_t at = graph->offsets[node], out = lent->offsets[node];
    for (uint32_t i = 0; at < end || i < must.count;) {
        const uint32_t linked = at < end ? graph->neighbours[at] : KITH_NONE;
        const uint32_t answered = i < must.count ? must.items[i] : KITH_NONE;
        const uint32_t other = KITH_MIN(linked, answered);
        const double own = linked == other ? kith_graph_weight_at(graph, at++) : 0;
        i += answered == other;
        if (cannot.count && kith_span_has(cannot, other))
            continue;
        if (lent->weights)
            lent->weights[out] = answered == other ? KITH_MAX(own, must_weight) : own;
        lent->neighbours[out++] = other;
    }
    lent->offsets[node + 1] = out;
}

/* An answer holds in every layer. */
static bool lend_layer(const kith_constraints *answers, const kith_layer *layer, kith_graph *lent)
{
    if (!kith_vec_push(&lent->layers, (kith_layer){0}))
        return false;
    kith_u64s *edges = &lent->layers.items[lent->layers.count - 1].edges;
    edges->capacity = layer->edges.count + answers->count;
    edges->items = kith_alloc_raw(edges->capacity, sizeof *edges->items);
    if (!edges->items)
        return false;
    for (size_t i = 0; i < layer->edges.count; i++)
        if (!kith_map_has(&answers->by_pair, layer->edges.items[i]))
            edges->items[edges->count++] = layer->edges.items[i];
    for (const kith_link *link = answers->links; link < answers->links + answers->count; link++)
        if (link->relation == KITH_MUST_LINK)
            edges->items[edges->count++] = kith_pair_key(link->a, link->b);
    kith_sort_u64(edges->items, edges->count);
    return true;
}

static kith_status lend_graph(const kith_run *run, bool with_layers, kith_graph *lent,
                              kith_error *error)
{
    const kith_graph *graph = run->graph;
    const size_t most = 2 * (graph->edge_count + run->constraints->count);
    lent->node_count = graph->node_count;
    lent->label_attribute = KITH_NONE;
    lent->offsets = kith_alloc((size_t)graph->node_count + 1, sizeof *lent->offsets);
    lent->neighbours = kith_alloc_raw(most, sizeof *lent->neighbours);
    lent->weights = graph->weights ? kith_alloc_raw(most, sizeof *lent->weights) : NULL;
    if (!lent->offsets || !lent->neighbours || (graph->weights && !lent->weights))
        return kith_fail_memory(error);
    /* A few edges hardly change what lies close, so a numbering that is at hand serves here too. */
    const uint32_t *numbering = graph->locality;
    uint32_t *copy = numbering ? kith_copy(numbering, graph->node_count, 2 * sizeof *copy) : NULL;
    lent->locality = copy;
    if (numbering && !copy)
        return kith_fail_memory(error);
    /* A must-link weighs as much as an average edge, or as its own edge if that is more. */
    const double must_weight = kith_mean_weight(graph);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        if (kith_task_cancelled(run->task))
            return kith_fail_cancelled(error);
        lend_row(run, node, must_weight, lent);
    }
    lent->edge_count = lent->offsets[graph->node_count] / 2;
    for (size_t i = 0; with_layers && i < graph->layers.count; i++)
        if (!lend_layer(run->constraints, &graph->layers.items[i], lent))
            return kith_fail_memory(error);
    return KITH_OK;
}

kith_status kith_lend_answers(const kith_detector *detector, const kith_run *run,
                              kith_cover **cover, kith_error *error)
{
    kith_graph *lent = kith_alloc(1, sizeof *lent);
    if (!lent)
        return kith_fail_memory(error);
    kith_run on_lent = *run;
    on_lent.graph = lent;
    kith_cover *found = NULL;
    kith_status status = lend_graph(run, detector->needs_layers, lent, error);
    if (status == KITH_OK)
        status = detector->detect(&on_lent, &found, error);
    kith_graph_free(lent);
    if (status == KITH_OK)
        status = kith_repair_partition(run, found, cover, error);
    kith_cover_free(found);
    return status;
}
