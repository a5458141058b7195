/* The MSH-index: the layers merged into weights. */
#include "detect/kernel/common.h"
#include "detect/sh_lpa/index.h"

/* One adjacency for all layers, so that the cost does not grow with layers times nodes. A node's
 * row ascends by layer, then by neighbour. */
typedef struct multiplex {
    const kith_graph *graph;
    uint64_t *offsets;
    uint32_t *layers, *neighbours;
    const uint32_t *common; /* instead of those, without layers */
    double *index, *weights;
} multiplex;

static void place(multiplex *state, uint32_t layer, uint32_t node, uint32_t other)
{
    const uint64_t at = --state->offsets[node];
    state->layers[at] = layer;
    state->neighbours[at] = other;
}

static void stack_layers(kith_workspace *work, multiplex *state)
{
    const kith_graph *graph = work->graph;
    size_t total = 0;
    for (size_t layer = 0; layer < graph->layers.count; layer++)
        total += 2 * graph->layers.items[layer].edges.count;
    state->offsets = kith_pool_take(&work->pool, (size_t)graph->node_count + 1, sizeof(uint64_t));
    state->layers = kith_pool_take(&work->pool, total, sizeof(uint32_t));
    state->neighbours = kith_pool_take(&work->pool, total, sizeof(uint32_t));
    if (!kith_workspace_ok(work))
        return;
    for (size_t layer = 0; layer < graph->layers.count; layer++) {
        const kith_u64s *edges = &graph->layers.items[layer].edges;
        for (size_t i = 0; i < edges->count; i++)
            state->offsets[edges->items[i] >> 32]++, state->offsets[(uint32_t)edges->items[i]]++;
    }
    for (uint32_t node = 0; node < graph->node_count; node++)
        state->offsets[node + 1] += state->offsets[node];
    for (uint32_t layer = (uint32_t)graph->layers.count; layer-- > 0;) {
        const kith_u64s *edges = &graph->layers.items[layer].edges;
        for (size_t i = edges->count; i-- > 0 && kith_workspace_turn(work, i);) {
            place(state, layer, (uint32_t)(edges->items[i] >> 32), (uint32_t)edges->items[i]);
            place(state, layer, (uint32_t)edges->items[i], (uint32_t)(edges->items[i] >> 32));
        }
    }
}

/* The first place in the node's row whose layer is not before `layer`. */
static uint64_t start_of_layer(const multiplex *state, uint32_t node, uint32_t layer)
{
    uint64_t low = state->offsets[node], high = state->offsets[node + 1];
    while (low < high) {
        const uint64_t middle = low + (high - low) / 2;
        if (state->layers[middle] < layer)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static kith_span neighbours_in(const multiplex *state, uint32_t node, uint32_t layer)
{
    const uint64_t start = start_of_layer(state, node, layer);
    return (kith_span){state->neighbours + start,
                       (uint32_t)(start_of_layer(state, node, layer + 1) - start)};
}

static double jaccard(double common, double degree, double other_degree)
{
    return common / (degree + other_degree - common);
}

/* Eq. 6. Only layers in which the end with the shorter row has neighbours can add anything. */
static double merged_weight(const multiplex *state, uint32_t a, uint32_t b)
{
    const uint64_t *offsets = state->offsets;
    const uint32_t small = offsets[a + 1] - offsets[a] < offsets[b + 1] - offsets[b] ? a : b;
    double weight = 0;
    for (uint64_t at = offsets[small]; at < offsets[small + 1];) {
        const kith_span own = neighbours_in(state, small, state->layers[at]);
        const kith_span other = neighbours_in(state, small == a ? b : a, state->layers[at]);
        weight += jaccard(kith_span_common(own, other), own.count, other.count);
        at += own.count;
    }
    return weight;
}

static void add_mean_weight(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    multiplex *state = context;
    const kith_graph *graph = state->graph;
    const uint32_t degree = kith_graph_degree(graph, node);
    double sum = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at];
        const double weight =
            state->common ? jaccard(state->common[at], degree, kith_graph_degree(graph, other))
                          : merged_weight(state, node, other);
        sum += weight;
        if (state->weights)
            state->weights[at] = weight;
    }
    state->index[node] += sum / KITH_MAX(degree, 1);
}

double *kith_msh_indices(kith_workspace *work, double *weights)
{
    multiplex state = {
        .graph = work->graph, .weights = weights, .index = kith_log_sh_indices(work)};
    if (work->graph->layers.count)
        stack_layers(work, &state);
    else
        state.common = kith_common_counts(work);
    kith_visit_all(work, work->graph->node_count, add_mean_weight, &state);
    return state.index;
}
