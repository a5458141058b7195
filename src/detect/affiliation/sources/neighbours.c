/* Lets the columns speak before any answer, as links for the sampler. Whether nodes with like
 * columns belong together shows in the links that they have: members of one community share
 * neighbours. So each node gets as many new links as its nearest nodes' shared neighbours justify,
 * against those of linked nodes. A node with no links at all always gets a few. */
#include "detect/affiliation/sources/neighbours.h"

#include "base/random.h"

enum { MOST_NEAREST = 10, FOR_UNLINKED = 3, SAMPLE = 4096 };

/* Of how well the nearest nodes do, against linked ones. */
static const float LEAST_TO_PLACE = 0.05F;
static const float LEAST_TO_LINK = 0.9F;

static bool find_nearest(const kith_graph *graph, const kith_columns *columns,
                         const kith_task *task, kith_nearest *nearest)
{
    float *weights = kith_alloc(columns->features.count, sizeof *weights);
    if (!weights)
        return false;
    float total = 0;
    for (size_t entry = 0; entry < columns->features.count; entry++)
        total += weights[entry] = graph->edge_count ? columns->ratings[entry].agreement : 1;
    kith_vectors joined = {0};
    const bool ok = total <= 0 || (kith_features_join(&columns->features, weights,
                                                      graph->node_count, task, &joined) &&
                                   kith_find_nearest(&joined, MOST_NEAREST, task, nearest));
    kith_vectors_release(&joined);
    free(weights);
    return ok;
}

/* As a share of the fewer neighbours. A link between the two does not count. */
static double shared_neighbours(const kith_graph *graph, uint32_t a, uint32_t b)
{
    const kith_span of_a = kith_graph_neighbours(graph, a), of_b = kith_graph_neighbours(graph, b);
    const uint32_t fewer = KITH_MIN(of_a.count, of_b.count) - kith_span_has(of_a, b);
    return fewer > 0 ? (double)kith_span_common(of_a, of_b) / fewer : 0;
}

/* 0 if near nodes share no more neighbours than any two do, and 1 if as many as linked ones. */
static float merit_of(const kith_graph *graph, const kith_nearest *nearest)
{
    kith_random random = kith_random_stream(0, 0);
    double near = 0, linked = 0, any = 0;
    for (int draw = 0; draw < SAMPLE; draw++) {
        const uint32_t node = kith_random_below(&random, graph->node_count);
        const kith_span neighbours = kith_graph_neighbours(graph, node);
        const uint32_t other = kith_random_below(&random, graph->node_count);
        const uint32_t close =
            nearest
                ->nodes[(size_t)node * nearest->count + kith_random_below(&random, nearest->count)];
        if (neighbours.count == 0 || close == KITH_NONE || other == node)
            continue;
        near += shared_neighbours(graph, node, close);
        any += shared_neighbours(graph, node, other);
        linked += shared_neighbours(graph, node,
                                    neighbours.items[kith_random_below(&random, neighbours.count)]);
    }
    return linked > any ? (float)KITH_MIN((near - any) / (linked - any), 2) : 1;
}

typedef struct edge_list {
    kith_edge *edges;
    double *weights;
    size_t count;
} edge_list;

static void add_edge(edge_list *list, uint32_t a, uint32_t b, double weight)
{
    list->weights[list->count] = weight;
    list->edges[list->count++] = (kith_edge){a, b};
}

/* A new link weighs as much as some old one, so that the weights say nothing of it. */
static void list_edges(const kith_graph *graph, const kith_nearest *nearest, uint32_t each,
                       edge_list *list)
{
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            if (node < graph->neighbours[at])
                add_edge(list, node, graph->neighbours[at], kith_graph_weight_at(graph, at));
        const uint32_t wanted =
            kith_graph_degree(graph, node) ? each : KITH_MAX(each, FOR_UNLINKED);
        for (uint32_t rank = 0; rank < wanted; rank++) {
            const uint32_t other = nearest->nodes[(size_t)node * nearest->count + rank];
            if (other == KITH_NONE || kith_graph_linked(graph, node, other))
                continue;
            const uint64_t some = kith_mix(kith_pair_key(node, other));
            add_edge(list, node, other,
                     graph->edge_count ? kith_graph_weight_at(graph, some % (2 * graph->edge_count))
                                       : 1);
        }
    }
}

static bool copy_layers(const kith_graph *graph, kith_graph *linked)
{
    for (size_t i = 0; i < graph->layers.count; i++) {
        const kith_u64s *edges = &graph->layers.items[i].edges;
        uint64_t *keys = kith_copy(edges->items, edges->count, sizeof *keys);
        if (!keys || !kith_vec_push(&linked->layers,
                                    (kith_layer){NULL, {keys, edges->count, edges->count}})) {
            free(keys);
            return false;
        }
    }
    return true;
}

static bool link_nearest(const kith_graph *graph, const kith_nearest *nearest, uint32_t each,
                         kith_graph **linked)
{
    const size_t most =
        graph->edge_count + (size_t)graph->node_count * KITH_MAX(each, FOR_UNLINKED);
    edge_list list = {kith_alloc_raw(most, sizeof(kith_edge)), kith_alloc_raw(most, sizeof(double)),
                      0};
    bool ok = list.edges && list.weights;
    if (ok)
        list_edges(graph, nearest, each, &list);
    kith_error error;
    if (ok && list.count > graph->edge_count)
        ok = kith_graph_from_edges(graph->node_count, list.edges,
                                   graph->weights ? list.weights : NULL, list.count, linked,
                                   &error) == KITH_OK &&
             copy_layers(graph, *linked);
    free(list.edges);
    free(list.weights);
    return ok;
}

bool kith_add_neighbour_links(const kith_graph *graph, const kith_columns *columns, float gain,
                              const kith_task *task, kith_graph **linked)
{
    *linked = NULL;
    if (graph->links_from_columns)
        return true;
    kith_nearest nearest = {0};
    bool ok = find_nearest(graph, columns, task, &nearest);
    const float merit = ok && nearest.nodes ? merit_of(graph, &nearest) : 0;
    if (nearest.nodes && merit >= LEAST_TO_PLACE) {
        const float per_node = (float)graph->edge_count / (float)graph->node_count;
        const float each = merit < LEAST_TO_LINK ? 0 : gain * merit * per_node + 0.5F;
        ok = link_nearest(graph, &nearest, (uint32_t)KITH_MIN(each, (float)nearest.count), linked);
    }
    kith_nearest_release(&nearest);
    return ok;
}
